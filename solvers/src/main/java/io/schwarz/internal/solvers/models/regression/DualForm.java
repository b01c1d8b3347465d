package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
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
 * Logistic regression in its rows' probabilities: min F*(X'(y - p)) - entropy(p). Each partition is a subspace, within
 * which the rows are corrected one by one. Only coefficients move between the partitions and the driver.
 *
 * <p>F must be strongly convex, so a free intercept is tied to a centre, and each correction moves the centre to it.
 */
final class DualForm implements Energy<DualPoint>, Composite<DualPoint>, Duality<DualPoint> {
    /** The tied intercept acts as a column with this share of a mean row's squared length. */
    private static final double INTERCEPT_SHARE = 0.09;

    private record Measured(DualPoint point, double[] sums, double[] excess) {}

    private final RowEngine engine;
    private final Penalty penalty;
    private final double totalWeight;
    private final int outputs;
    private final long seed;
    private final double pace;
    private final double[] compliances;
    private final double[] holders;
    private final double[] thresholds;
    private final double[] rowCounts;
    private final DualVectors vectors;
    private final double[] classWeights;
    private final double[] scratch;
    private final double[] image;
    private @Nullable Measured last;

    /** The engine's partitions are compact. The centre moves this share of its way in a sweep. */
    DualForm(RowEngine engine, Penalty penalty, Moments moments, double[] firstIntercept, long seed, double pace) {
        this.pace = pace;
        this.engine = engine;
        this.penalty = penalty;
        this.seed = seed;
        totalWeight = moments.weight;
        classWeights = moments.classWeights;
        outputs = penalty.outputs;
        scratch = new double[penalty.size()];
        image = new double[penalty.size()];
        int size = penalty.features + 1;
        compliances = IntStream.range(0, size)
                .mapToDouble(j -> penalty.unused.get(j) ? 0 : 1 / penalty.l2[j])
                .toArray();
        if (penalty.freeIntercept) {
            compliances[size - 1] =
                    INTERCEPT_SHARE * Math.max(meanCurvature(penalty, moments), 1.0 / moments.rows) * moments.rows;
        }
        thresholds = IntStream.range(0, size)
                .mapToDouble(j -> penalty.l1[j] * compliances[j])
                .toArray();
        List<Tally> layout = engine.run(
                in -> new Tally(new double[] {in.rows().rows()}, in.rows().features(), new Doubles(new double[0])),
                List.of(),
                List.of());
        rowCounts = layout.stream().mapToDouble(tally -> tally.sums()[0]).toArray();
        holders = new double[size];
        layout.forEach(tally -> Arrays.stream(tally.features()).forEach(j -> holders[j]++));
        holders[size - 1] = layout.size();
        vectors = new DualVectors(
                engine,
                outputs,
                totalWeight,
                compliances,
                penalty.freeIntercept ? firstIntercept : new double[outputs]);
    }

    /** How stiffly the penalty ties a mean row to its own last step. The larger, the more passes the dual needs. */
    static double meanCurvature(Penalty penalty, Moments moments) {
        return IntStream.range(0, penalty.features)
                        .filter(j -> !penalty.unused.get(j))
                        .mapToDouble(j ->
                                (Math.pow(moments.deviation(j), 2) + Math.pow(moments.means[j], 2)) / penalty.l2[j])
                        .sum()
                / moments.rows;
    }

    private List<double[]> shared(DualPoint u) {
        return List.of(u.pull(), compliances, holders, thresholds, penalty.bounds.lower(), penalty.bounds.upper());
    }

    /** The coefficients that go with a dual point, in an array that the next call overwrites. */
    double[] coefficients(DualPoint u) {
        double[] b = scratch;
        System.arraycopy(u.pull(), 0, b, 0, b.length);
        Products.addScaled(1, u.centre(), 0, b, b.length - outputs, outputs);
        for (int i = 0; i < b.length && (penalty.kinked || !penalty.bounds.isEmpty()); i++) {
            b[i] = penalty.clip(i, Penalty.shrink(b[i], thresholds[i / outputs]));
        }
        return b;
    }

    /** The centre for the next correction: the present intercept, if that is free. */
    private double[] nextCentre(double[] centre, double[] pull) {
        int first = pull.length - outputs;
        return !penalty.freeIntercept
                ? centre
                : IntStream.range(0, outputs)
                        .mapToDouble(k -> penalty.clip(first + k, centre[k] + pace * pull[first + k]))
                        .toArray();
    }

    private DualPoint sweep(DualPoint u, BitSet parts, long sweepSeed) {
        int width = outputs;
        double weight = totalWeight;
        double[] centre = u.nextCentre();
        long order = (sweepSeed << 40) + ((long) u.sweeps() << 20);
        RowEngine.Kept kept = engine.keep(
                in -> {
                    if (!parts.get(in.partition())) {
                        return new RowEngine.Piecewise(in.held().get(0), Tally.of());
                    }
                    LocalModel model = new LocalModel(in, centre);
                    double[] duals = in.held().get(0).clone();
                    RowTerms terms =
                            new RowTerms(in.rows().blocks().get(0), model, duals, width, weight, parts.cardinality());
                    terms.sweep(order + in.partition());
                    double[] change = terms.change();
                    return new RowEngine.Piecewise(
                            duals, new Tally(new double[0], in.rows().features(), new Doubles(change)));
                },
                image.length,
                shared(u),
                List.of(u.duals()));
        double[] pull = Tally.total(kept.tallies(), outputs, u.pull().clone()).image();
        return new DualPoint(kept.vector(), pull, centre, nextCentre(centre, pull), u.sweeps() + 1);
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
                "--method conjugate needs a gradient, which the dual's entropy lacks where a probability is 0. Give --form primal.");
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
        double[] changes = vectors.entropyChanges(u, d, steps);
        double[] centre = u.nextCentre();
        for (int s = 0; s < steps.length; s++) {
            changes[s] = -changes[s];
            for (int i = 0; i < u.pull().length; i++) {
                int j = i / outputs;
                double pull = u.pull()[i] + (j == penalty.features ? centre[i % outputs] : 0);
                double step = steps[s] * d.pull()[i];
                double from = penalty.clip(i, Penalty.shrink(pull, thresholds[j]));
                double to = penalty.clip(i, Penalty.shrink(pull + step, thresholds[j]));
                double change = step * to
                        + (to - from) * (pull - (to + from) / 2)
                        - thresholds[j] * (Math.abs(to) - Math.abs(from));
                changes[s] += step == 0 ? 0 : change / compliances[j];
            }
        }
        return changes;
    }

    private Tally.Total evaluate(DualPoint u, double[] shifts) {
        int width = outputs;
        double weight = totalWeight;
        double[] centre = u.centre();
        boolean shifted = shifts.length > 0;
        boolean links = penalty.freeIntercept && !shifted;
        List<Tally> tallies = engine.sums(
                in -> new Evaluation(width, in.held().get(0), shifts, links)
                        .over(
                                in.rows(),
                                shifted ? List.of() : List.of(new LocalModel(in, centre).coefficients()),
                                weight,
                                shifted),
                Tally::sum,
                shifted ? image.length : 0,
                shared(u),
                List.of(u.duals()));
        Arrays.fill(image, 0);
        return Tally.total(tallies, outputs, image);
    }

    @Override
    public Gap gap(DualPoint u) {
        double[] b = coefficients(u);
        if (u.sweeps() == 0 && penalty.bounds.isEmpty()) {
            return new Gap(interceptLoss(b), 0, true);
        }
        double[] sums = evaluate(u, new double[0]).sums();
        for (int j = penalty.unused.nextClearBit(0); j < compliances.length; j = penalty.unused.nextClearBit(j + 1)) {
            Products.addScaled(1 / compliances[j], u.pull(), j * outputs, image, j * outputs, outputs);
        }
        last = new Measured(u, sums, Evaluation.excess(penalty, b, image));
        return new Gap(
                sums[Evaluation.LOSS] + penalty.value(b),
                penalty.dual(sums[Evaluation.ENTROPY], image, b),
                !penalty.freeIntercept);
    }

    /** The loss of a model that has only an intercept needs no pass. */
    private double interceptLoss(double[] b) {
        Softmax softmax = new Softmax(outputs);
        return IntStream.range(0, classWeights.length)
                .mapToDouble(c -> classWeights[c] / totalWeight * softmax.evaluate(b, b.length - outputs, c))
                .sum();
    }

    /** From the latest point that was measured: the dual value rises, and earlier dual variables may be gone. */
    @Override
    public double lowerBound(DualPoint unused) {
        Measured known = last;
        if (known == null) {
            return 0;
        }
        double[] shifts =
                penalty.freeIntercept ? Evaluation.shifts(known.sums, known.excess) : new double[Math.max(2, outputs)];
        if (shifts == null) {
            return 0;
        }
        Tally.Total total = evaluate(known.point, shifts);
        return Math.max(0, penalty.dual(total.sums()[Evaluation.ENTROPY], total.image(), coefficients(known.point)));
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
