package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.objective.InterceptConstraint;
import io.schwarz.internal.solvers.models.regression.objective.NewtonBound;
import io.schwarz.internal.solvers.models.regression.objective.ObjectivePass;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.space.Composite;
import io.schwarz.internal.solvers.schwarz.space.Duality;
import io.schwarz.internal.solvers.schwarz.space.Energy;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A regression in its rows' residuals. Each partition is a subspace, within which the rows are corrected one by one, and only
 * coefficients move between the partitions and the driver.
 *
 * <p>The dual converges at a rate that follows the L2 weight, divided by the number of partitions. So a {@link ProximalTerm}
 * is added to the penalty, whose weights are theta times the diagonal of the Hessian, and whose centre follows the iterates.
 * The gap is always that of the problem without it. With theta = 0 this is the plain Algorithm 3, but for an unpenalised
 * intercept, which needs such a term in any case.
 */
final class DualSpace implements Energy<DualPoint>, Composite<DualPoint>, Duality<DualPoint> {
    /** With theta = 0, the intercept acts as a column with this share of a mean row's squared length. */
    private static final double INTERCEPT_SHARE = 0.09;

    /** The solution of the proximal problem for a point's residuals. Its coefficients are {@linkplain Penalty#centre centred}. */
    private record Primal(DualPoint point, double[] unshrunk, double[] coordinates, double[] coefficients) {}

    /** What a check of the gap has found. The diagonal of the Hessian is empty unless it was due. */
    private record Measured(DualPoint point, double[] sums, double[] diagonal) {}

    private final TrainingRows rows;
    private final Basis basis;
    private final RowEngine engine;
    private final Family family;
    private final Penalty penalty;
    private final double totalWeight;
    private final int outputs;
    private final DualSettings settings;
    private final ProximalSchedule schedule;
    private final double[] interceptWeights;

    /** Empty unless there are classes, and no offsets. */
    private final double[] classWeights;

    private final double[] sharers;
    private final double[] rowCounts;
    private final DualVectors vectors;
    private @Nullable ProximalTerm current;
    private double[] inverses = {};
    private @Nullable Primal solved;
    private @Nullable Measured last;

    DualSpace(TrainingRows rows, Penalty penalty, DualSettings settings) {
        this.rows = rows;
        this.penalty = penalty;
        this.settings = settings;
        basis = settings.rotates() ? new PrincipalAxes(rows, penalty) : FeatureBasis.of(rows.engine(), penalty);
        engine = basis.engine();
        family = rows.family();
        totalWeight = rows.moments().weight();
        outputs = penalty.outputs;
        schedule = new ProximalSchedule(settings, outputs, !basis.isSeparable() && !penalty.isStronglyConvex());
        double count = (double) rows.moments().rows();
        classWeights =
                rows.moments().hasOffsets() ? new double[0] : rows.moments().classWeights();
        interceptWeights = new double[outputs];
        if (penalty.freeIntercept && settings.theta() == 0) {
            Arrays.fill(
                    interceptWeights,
                    1 / (INTERCEPT_SHARE * Math.max(count * penalty.rowCurvature(rows.moments()), 1)));
        }
        List<PartialSum> layout = engine.rows()
                .collect(own -> new PartialSum(new double[] {own.rows()}, own.features(), new Doubles(new double[0])));
        rowCounts = layout.stream().mapToDouble(part -> part.sums()[0]).toArray();
        sharers = new double[basis.l2().length];
        layout.forEach(part -> Arrays.stream(part.features()).forEach(j -> sharers[j]++));
        sharers[sharers.length - 1] = layout.size();
        vectors = new DualVectors(engine, family, totalWeight, sharers.length * outputs);
    }

    /** The point that has these coefficients. Its residuals are theirs if they are {@code warm}, and else 0. */
    DualPoint at(double[] b, boolean warm) {
        double[] w = basis.coordinates(b);
        if (warm || settings.theta() > 0) {
            return warm ? vectors.residualsAt(w) : vectors.zero(w);
        }
        double[] intercepts = Arrays.copyOfRange(w, w.length - outputs, w.length);
        DualPoint start = vectors.zero(intercepts);
        if (classWeights.length > 0 && penalty.bounds.isEmpty()) {
            last = new Measured(start, sumsByClass(intercepts), new double[0]);
        }
        return start;
    }

    /** Where all rows have the same margins and no residuals, the sums of a check need no pass. */
    private double[] sumsByClass(double[] margins) {
        Batch classes = new Batch(classWeights.length, outputs);
        classes.size = classWeights.length;
        Arrays.setAll(classes.responses, c -> c);
        Arrays.setAll(classes.margins, i -> margins[i % outputs]);
        family.evaluate(classes);
        double[] sums = new double[ObjectivePass.sumCount(family)];
        sums[ObjectivePass.LOSS] = Dense.dot(classWeights, classes.losses, classes.size) / totalWeight;
        return sums;
    }

    private Primal primal(DualPoint u) {
        Primal known = solved;
        if (known == null || known.point != u) {
            double[] unshrunk = u.term().unshrunk(u.product(), basis.l2(), outputs);
            double[] b = basis.coefficients(unshrunk, u.term());
            // Since kappa differs by class, the coefficients of a feature drift by a common amount. That changes no
            // probability, so only the weak penalty would take it back. It is removed here.
            known = new Primal(u, unshrunk, basis.coordinates(b), settings.theta() > 0 ? penalty.feasible(b) : b);
            solved = known;
        }
        return known;
    }

    double[] coefficients(DualPoint u) {
        return primal(u).coefficients;
    }

    /** The same residuals under the next proximal term, which every correction uses from now on. */
    DualPoint recentred(DualPoint u) {
        ProximalTerm term = u.term();
        double[] w = primal(u).coordinates;
        ProximalTerm next;
        if (settings.theta() == 0) {
            next = term.following(w, interceptWeights, settings.pace());
        } else {
            Measured here = measure(u);
            double loss = here.sums[ObjectivePass.LOSS];
            double gap = loss + Dense.dot(u.product(), w, w.length) - here.sums[ObjectivePass.DUAL];
            double theta = schedule.theta(term, w, gap);
            next = term.extrapolated(
                    w,
                    basis.coordinates(coefficients(u)),
                    schedule.weights(term, theta, here.diagonal),
                    theta,
                    loss + penalty.value(coefficients(u)));
        }
        if (current == null || current.weights() != next.weights()) {
            inverses = next.inverses(basis.l2(), outputs);
        }
        current = next;
        return new DualPoint(u.duals(), u.product(), next, u.sweeps());
    }

    private DualPoint underCurrentTerm(DualPoint u) {
        return u.term() == current
                ? u
                : new DualPoint(u.duals(), u.product(), Objects.requireNonNull(current), u.sweeps());
    }

    /** One job. */
    @Override
    public DualPoint relax(DualPoint state, BitSet parts, long seed) {
        DualPoint u = underCurrentTerm(state);
        Family own = family;
        double weight = totalWeight;
        long order = (seed << 40) + ((long) u.sweeps() << 20);
        boolean local = basis.isSeparable() && !penalty.isSmooth();
        Bounds bounds = local ? penalty.bounds : Bounds.NONE;
        RowEngine.Kept kept = engine.keep(
                in -> {
                    if (!parts.get(in.partition())) {
                        return new RowEngine.HeldPart(in.held().get(0), PartialSum.of());
                    }
                    double[] duals = in.held().get(0).clone();
                    RowTerms terms = new RowTerms(in, own, duals, weight, parts.cardinality());
                    terms.sweep(order + in.partition());
                    return new RowEngine.HeldPart(
                            duals,
                            new PartialSum(new double[0], in.rows().features(), new Doubles(terms.productChange())));
                },
                u.product().length,
                List.of(
                        basis.isSeparable() ? primal(u).unshrunk : primal(u).coordinates,
                        inverses,
                        sharers,
                        local ? penalty.l1 : Bounds.NONE.kinks(),
                        bounds.lower(),
                        bounds.upper()),
                List.of(u.duals()));
        return new DualPoint(
                kept.vector(),
                PartialSum.total(kept.sums(), outputs, u.product().clone()).product(),
                u.term(),
                u.sweeps() + 1);
    }

    @Override
    public Correction<DualPoint> some(DualPoint v, BitSet chosen) {
        DualPoint w = vectors.minus(relax(v, chosen, settings.seed()), v);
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

    /** Of the negated dual objective, under the present proximal term. */
    @Override
    public double[] changes(DualPoint u, DualPoint d, double... steps) {
        double[] changes = vectors.rowChanges(u, d, steps);
        double before = conjugate(u.product());
        Arrays.setAll(
                changes, s -> conjugate(Dense.combine(1, u.product(), steps[s], d.product())) - before - changes[s]);
        return changes;
    }

    /** The largest z . w less the penalty and the proximal term at w. */
    private double conjugate(double[] z) {
        ProximalTerm term = Objects.requireNonNull(current);
        double[] b = basis.coefficients(term.unshrunk(z, basis.l2(), outputs), term);
        double[] w = basis.coordinates(b);
        return Dense.dot(z, w, w.length) - penalty.value(b) - term.value(w);
    }

    /** A sum over some of a partition's rows. */
    private interface Check extends Serializable {
        PartialSum on(RowPartition rows, RowEngine.Inputs in);
    }

    /** A sweep is sequential, but a check is not. So a lone partition is checked in two halves, side by side in this process. */
    private List<PartialSum> sums(Check check, int productLength, List<double[]> shared, DualPoint u) {
        int pieces = engine.partitions() == 1 ? 2 : 1;
        boolean here = engine.isInProcess();
        return engine
                .sums(
                        in -> {
                            int middle = in.rows().rows() / 2;
                            return pieces == 1
                                    ? new ArrayList<>(List.of(check.on(in.rows(), in)))
                                    : (here ? Stream.of(true, false).parallel() : Stream.of(true, false))
                                            .map(first -> check.on(in.rows().masked(row -> row < middle == first), in))
                                            .collect(Collectors.toCollection(ArrayList::new));
                        },
                        terms -> new ArrayList<>(List.of(PartialSum.sum(
                                terms.stream().flatMap(List::stream).toList()))),
                        (double) productLength + ObjectivePass.sumCount(family),
                        shared,
                        List.of(u.duals()))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** One job, unless the point is the last one that was measured. */
    private Measured measure(DualPoint u) {
        Measured known = last;
        if (known == null || known.point != u) {
            Family own = family;
            double weight = totalWeight;
            boolean due = schedule.isCurvatureDue(u.term());
            double[] diagonal = new double[due ? u.product().length : 0];
            List<PartialSum> parts = sums(
                    (some, in) -> due
                            ? CurvaturePass.on(
                                    some, own, in.shared().get(0), in.held().get(0), weight)
                            : new ObjectivePass(own, in.held().get(0), new double[0], null)
                                    .over(some, in.shared(), weight, false),
                    diagonal.length,
                    List.of(basis.coordinates(coefficients(u))),
                    u);
            known = new Measured(u, PartialSum.total(parts, outputs, diagonal).sums(), diagonal);
            last = known;
        }
        return known;
    }

    /** The dual value is no proof, since X'Wr has been summed from many changes, each with its rounding. */
    @Override
    public Gap gap(DualPoint u) {
        double[] sums = measure(u).sums;
        double[] b = coefficients(u);
        double dual = penalty.dual(sums[ObjectivePass.DUAL], basis.featureProduct(u.product()), b);
        return new Gap(sums[ObjectivePass.LOSS] + penalty.value(b), dual, false);
    }

    /** From the latest point that was measured: the dual value rises, and earlier residuals may be gone. */
    @Override
    public double lowerBound(DualPoint unused) {
        Measured known = Objects.requireNonNull(last);
        double[] b = coefficients(known.point);
        if (!penalty.free.isEmpty()) {
            return NewtonBound.at(rows, penalty, b);
        }
        double[] shifts = penalty.freeIntercept
                ? InterceptConstraint.shifts(
                        family,
                        known.sums,
                        InterceptConstraint.excess(penalty, b, basis.featureProduct(known.point.product())))
                : new double[outputs];
        if (shifts == null) {
            return 0;
        }
        Family own = family;
        double weight = totalWeight;
        double[] product = new double[known.point.product().length];
        List<PartialSum> parts = sums(
                (some, in) ->
                        new ObjectivePass(own, in.held().get(0), shifts, null).over(some, List.of(), weight, true),
                product.length,
                List.of(),
                known.point);
        double[] sums = PartialSum.total(parts, outputs, product).sums();
        return Math.max(0, penalty.dual(sums[ObjectivePass.DUAL], basis.featureProduct(product), b));
    }

    @Override
    public void note(SavedState<DualPoint> saved) {
        saved.putVector("measured", last == null ? null : last.point);
    }

    @Override
    public void recall(SavedState<DualPoint> saved) {
        measure(saved.vector("measured"));
    }
}
