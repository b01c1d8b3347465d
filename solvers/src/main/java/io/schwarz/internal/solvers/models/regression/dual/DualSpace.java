package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.objective.InterceptConstraint;
import io.schwarz.internal.solvers.models.regression.objective.ObjectivePass;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.schwarz.space.Composite;
import io.schwarz.internal.solvers.schwarz.space.Duality;
import io.schwarz.internal.solvers.schwarz.space.Energy;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A regression in its rows' residuals, which maximise the dual objective. Each partition is a subspace, within
 * which the rows are corrected one by one. Only coefficients move between the partitions and the driver.
 *
 * <p>F must be strongly convex, so a free intercept is tied to a centre, and each correction moves the centre to it.
 */
final class DualSpace implements Energy<DualPoint>, Composite<DualPoint>, Duality<DualPoint> {
    /** The tied intercept acts as a column with this share of a mean row's squared length. */
    private static final double INTERCEPT_SHARE = 0.09;

    private record Measured(DualPoint point, double[] sums, double[] excess) {}

    private final RowEngine engine;
    private final Penalty penalty;
    private final double totalWeight;
    private final int outputs;
    private final long seed;
    private final double pace;
    private final double[] inversePenalties;
    private final double[] sharers;
    private final double[] thresholds;
    private final double[] rowCounts;
    private final DualVectors vectors;
    private final Family family;
    private final double[] scratch;
    private final double[] product;
    private @Nullable Measured last;

    /** The engine's partitions are compact. The centre moves this share of its way in a sweep. */
    DualSpace(TrainingRows rows, Penalty penalty, double[] firstIntercept, long seed, double pace) {
        Moments moments = rows.moments();
        this.family = rows.family();
        this.pace = pace;
        this.engine = rows.engine();
        this.penalty = penalty;
        this.seed = seed;
        totalWeight = moments.weight();

        outputs = penalty.outputs;
        scratch = new double[penalty.size()];
        product = new double[penalty.size()];
        int size = penalty.features + 1;
        inversePenalties = IntStream.range(0, size)
                .mapToDouble(j -> penalty.fixed.get(j) ? 0 : 1 / penalty.l2[j])
                .toArray();
        if (penalty.freeIntercept) {
            inversePenalties[size - 1] =
                    INTERCEPT_SHARE * Math.max(penalty.rowCurvature(moments), 1.0 / moments.rows()) * moments.rows();
        }
        thresholds = IntStream.range(0, size)
                .mapToDouble(j -> penalty.l1[j] * inversePenalties[j])
                .toArray();
        List<PartialSum> layout = engine.run(
                in -> new PartialSum(new double[] {in.rows().rows()}, in.rows().features(), new Doubles(new double[0])),
                List.of(),
                List.of());
        rowCounts = layout.stream().mapToDouble(part -> part.sums()[0]).toArray();
        sharers = new double[size];
        layout.forEach(part -> Arrays.stream(part.features()).forEach(j -> sharers[j]++));
        sharers[size - 1] = layout.size();
        vectors = new DualVectors(
                engine,
                family,
                outputs,
                totalWeight,
                inversePenalties,
                penalty.freeIntercept ? firstIntercept : new double[outputs]);
    }

    private List<double[]> shared(DualPoint u) {
        return List.of(
                u.unshrunk(), inversePenalties, sharers, thresholds, penalty.bounds.lower(), penalty.bounds.upper());
    }

    /** The coefficients that go with a dual point, in an array that the next call overwrites. */
    double[] coefficients(DualPoint u) {
        double[] b = scratch;
        System.arraycopy(u.unshrunk(), 0, b, 0, b.length);
        DesignMatrix.addScaled(1, u.centre(), 0, b, b.length - outputs, outputs);
        for (int i = 0; i < b.length && (penalty.hasL1 || !penalty.bounds.isEmpty()); i++) {
            b[i] = penalty.clip(i, Penalty.shrink(b[i], thresholds[i / outputs]));
        }
        return b;
    }

    /** The centre for the next correction: the present intercept, if that is free. */
    private double[] nextCentre(double[] centre, double[] unshrunk) {
        int first = unshrunk.length - outputs;
        return !penalty.freeIntercept
                ? centre
                : IntStream.range(0, outputs)
                        .mapToDouble(k -> penalty.clip(first + k, centre[k] + pace * unshrunk[first + k]))
                        .toArray();
    }

    private DualPoint sweep(DualPoint u, BitSet parts, long sweepSeed) {
        Family own = family;
        double weight = totalWeight;
        double[] centre = u.nextCentre();
        long order = (sweepSeed << 40) + ((long) u.sweeps() << 20);
        RowEngine.Kept kept = engine.keep(
                in -> {
                    if (!parts.get(in.partition())) {
                        return new RowEngine.HeldPart(in.held().get(0), PartialSum.of());
                    }
                    LocalCoefficients model = new LocalCoefficients(in, centre);
                    double[] duals = in.held().get(0).clone();
                    RowTerms terms =
                            new RowTerms(in.rows().blocks().get(0), model, duals, own, weight, parts.cardinality());
                    terms.sweep(order + in.partition());
                    double[] change = terms.change();
                    return new RowEngine.HeldPart(
                            duals, new PartialSum(new double[0], in.rows().features(), new Doubles(change)));
                },
                product.length,
                shared(u),
                List.of(u.duals()));
        double[] unshrunk =
                PartialSum.total(kept.sums(), outputs, u.unshrunk().clone()).product();
        return new DualPoint(kept.vector(), unshrunk, centre, nextCentre(centre, unshrunk), u.sweeps() + 1);
    }

    @Override
    public DualPoint relax(DualPoint state, BitSet parts, long sweepSeed) {
        return sweep(state, parts, sweepSeed);
    }

    @Override
    public Correction<DualPoint> some(DualPoint v, BitSet chosen) {
        DualPoint w = vectors.minus(sweep(v, chosen, seed), v);
        return new Correction<>(w, Math.max(0, -change(v, w, 1)));
    }

    @Override
    public double safeStep(BitSet chosen) {
        return 1;
    }

    @Override
    public double[] weights() {
        return rowCounts;
    }

    @Override
    public WithGradient<DualPoint> allWithGradient(DualPoint v) {
        throw new InputException(
                "Option `method=conjugate` needs a gradient, which the dual objective lacks at the edge of its domain. Give option `form=primal`.");
    }

    @Override
    public Vectors<DualPoint> vectors() {
        return vectors;
    }

    @Override
    public Energy<DualPoint> energy() {
        return this;
    }

    @Override
    public double at(DualPoint u) {
        return -gap(u).dual();
    }

    /** The centre stays where a correction at u has it. */
    @Override
    public double[] changes(DualPoint u, DualPoint d, double... steps) {
        double[] changes = vectors.rowChanges(u, d, steps);
        double[] centre = u.nextCentre();
        for (int s = 0; s < steps.length; s++) {
            changes[s] = -changes[s];
            for (int i = 0; i < u.unshrunk().length; i++) {
                int j = i / outputs;
                double unshrunk = u.unshrunk()[i] + (j == penalty.features ? centre[i % outputs] : 0);
                double step = steps[s] * d.unshrunk()[i];
                double from = penalty.clip(i, Penalty.shrink(unshrunk, thresholds[j]));
                double to = penalty.clip(i, Penalty.shrink(unshrunk + step, thresholds[j]));
                double change = step * to
                        + (to - from) * (unshrunk - (to + from) / 2)
                        - thresholds[j] * (Math.abs(to) - Math.abs(from));
                changes[s] += step == 0 ? 0 : change / inversePenalties[j];
            }
        }
        return changes;
    }

    private PartialSum.Total evaluate(DualPoint u, double[] shifts) {
        Family own = family;
        double weight = totalWeight;
        double[] centre = u.centre();
        boolean shifted = shifts.length > 0;

        List<PartialSum> parts = engine.sums(
                in -> new ObjectivePass(own, in.held().get(0), shifts, null)
                        .over(
                                in.rows(),
                                shifted ? List.of() : List.of(new LocalCoefficients(in, centre).coefficients()),
                                weight,
                                shifted),
                PartialSum::sum,
                shifted ? product.length : 0,
                shared(u),
                List.of(u.duals()));
        Arrays.fill(product, 0);
        return PartialSum.total(parts, outputs, product);
    }

    @Override
    public Gap gap(DualPoint u) {
        double[] b = coefficients(u);
        double[] sums = evaluate(u, new double[0]).sums();
        for (int j = penalty.fixed.nextClearBit(0);
                j < inversePenalties.length;
                j = penalty.fixed.nextClearBit(j + 1)) {
            DesignMatrix.addScaled(1 / inversePenalties[j], u.unshrunk(), j * outputs, product, j * outputs, outputs);
        }
        last = new Measured(u, sums, InterceptConstraint.excess(penalty, b, product));
        return new Gap(
                sums[ObjectivePass.LOSS] + penalty.value(b),
                penalty.dual(sums[ObjectivePass.DUAL], product, b),
                !penalty.freeIntercept);
    }

    /** From the latest point that was measured: the dual value rises, and earlier dual variables may be gone. */
    @Override
    public double lowerBound(DualPoint unused) {
        Measured known = last;
        if (known == null) {
            return 0;
        }
        double[] shifts = penalty.freeIntercept
                ? InterceptConstraint.shifts(family, known.sums, known.excess)
                : new double[outputs];
        if (shifts == null) {
            return 0;
        }
        PartialSum.Total total = evaluate(known.point, shifts);
        return Math.max(0, penalty.dual(total.sums()[ObjectivePass.DUAL], total.product(), coefficients(known.point)));
    }

    @Override
    public void note(SavedState<DualPoint> notes) {
        notes.putVector("measured", last == null ? null : last.point);
    }

    @Override
    public void recall(SavedState<DualPoint> notes) {
        if (notes.optional("measured") != null) {
            gap(notes.vector("measured"));
        }
    }
}
