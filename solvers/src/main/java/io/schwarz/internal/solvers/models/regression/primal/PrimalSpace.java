package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.factors.CrossTables;
import io.schwarz.internal.solvers.models.regression.family.Link;
import io.schwarz.internal.solvers.models.regression.objective.InterceptConstraint;
import io.schwarz.internal.solvers.models.regression.objective.NewtonBound;
import io.schwarz.internal.solvers.models.regression.objective.ObjectivePass;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramSums;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import io.schwarz.internal.solvers.schwarz.space.ArrayVectors;
import io.schwarz.internal.solvers.schwarz.space.Duality;
import io.schwarz.internal.solvers.schwarz.space.Energy;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A regression in its coefficients. Each output's coefficients are a subspace. */
final class PrimalSpace implements Energy<double[]>, Preconditioned, Duality<double[]> {
    /** The name of saved numbers that only this form writes, in every format of checkpoints. */
    static final String REFRESHES = "refreshes";

    /** After a Newton step that gains this share of the energy, the next point is likely the last, and needs no Hessian. */
    private static final double ALMOST = 1e-7;

    /** Below this loss, separated classes have found their border, and the coefficients are only stretched. */
    private static final double SETTLED = 1e-4;

    private static final double STRETCH = 1.3;

    /** What one pass at b has found. {@code excess} is what the {@link InterceptConstraint} must take away. */
    private record Point(
            double[] b,
            boolean withGrams,
            double[] sums,
            double[] excess,
            double dual,
            Slope slope,
            @Nullable CrossTables tables) {}

    private final TrainingRows rows;
    private final Penalty penalty;
    private final StepPlan plan;
    private final HessianCache cache;
    private final ProximalNewton newton;
    private final @Nullable GramMatrices everyPass;
    private final double crossEntries;
    private final LocalSteps steps;
    private final double[] start;
    private BlockPreconditioner blocks;
    private @Nullable Point last;
    private double @Nullable [] refreshedAt;
    private int corrections;
    private int failuresThen;
    private int newtonSteps;
    private boolean almost;
    private boolean separated;

    PrimalSpace(
            TrainingRows rows, Penalty penalty, Choices choices, StepPlan plan, HessianCache cache, double[] start) {
        this.rows = rows;
        this.penalty = penalty;
        this.plan = plan;
        this.cache = cache;
        this.start = start;
        Damping damping = new Damping(
                rows.moments(), rows.family().link().hasUnit() ? rows.nullResidual() / rows.nullCurvature() : 0);
        blocks = new BlockPreconditioner(rows, penalty, damping, plan.blocks(0));
        newton = new ProximalNewton(penalty, damping, plan);
        everyPass = newton.everyPass();
        crossEntries = newton.crossTableEntries();
        steps = choices.solver().steps();
    }

    private PartialSum.Total evaluate(double[] b, double[] shifts, @Nullable GramMatrices grams) {
        return rows.pass(
                (family, in) -> new ObjectivePass(
                        family, new double[0], shifts, grams == null ? null : new GramSums(grams, in.rows())),
                ObjectivePass.sumCount(rows.family()) + (grams == null ? 0 : grams.length()),
                true,
                List.of(b),
                List.of());
    }

    /** One pass gives the energy, its slope and the gap, and the next question is mostly about the same point. */
    private Point point(double[] b) {
        Point known = last;
        if (known != null && known.b == b) {
            return known;
        }
        GramMatrices grams = almost ? null : everyPass;
        CrossTables.Measured crossed = crossEntries == 0 ? null : CrossTables.measure(rows, b, crossEntries);
        PartialSum.Total total = crossed != null ? crossed.total() : evaluate(b, new double[0], grams);
        double loss = total.sums()[ObjectivePass.LOSS];
        double[] excess = InterceptConstraint.excess(penalty, b, total.product());
        // At its own residual r, a row's -loss*(-r) is its loss plus r times its margin: Fenchel's equality.
        double[] product = withoutMeans(total.product());
        double dual = penalty.dual(loss + Dense.dot(b, product, b.length), product, b);
        last = new Point(
                b,
                grams != null,
                total.sums(),
                excess,
                dual,
                penalty.slope(b, loss, total.product()),
                crossed == null ? null : crossed.tables());
        separated |= separates(last);
        return last;
    }

    /**
     * About what X'Wr will be once the residuals meet the {@link InterceptConstraint}. Dense features may have large means,
     * which would otherwise hide for a step or two that the gap has closed.
     */
    private double[] withoutMeans(double[] product) {
        if (!penalty.hasMovableIntercept() || !rows.moments().isDense()) {
            return product;
        }
        double[] centred = new double[product.length];
        int first = product.length - penalty.outputs;
        for (int i = 0; i < first; i++) {
            centred[i] =
                    product[i] - rows.moments().means()[i / penalty.outputs] * product[first + i % penalty.outputs];
        }
        return centred;
    }

    /** Whether every row's label has the greater part of the probability, with nothing to stop the coefficients growing. */
    private boolean separates(Point point) {
        return penalty.isAbsent()
                && rows.family().classes() > 0
                && !rows.moments().hasOffsets()
                && !rows.family().link().equals(Link.CLOGLOG)
                && point.sums[ObjectivePass.AMBIGUOUS] == 0;
    }

    /** Whether some iterate has proven that there is no minimum. */
    boolean isSeparated() {
        return separated;
    }

    @Override
    public Gap gap(double[] b) {
        return new Gap(at(b), Math.max(0, point(b).dual), !penalty.freeIntercept && penalty.free.isEmpty());
    }

    @Override
    public double lowerBound(double[] b) {
        if (!penalty.free.isEmpty()) {
            return NewtonBound.at(rows, penalty, b);
        }
        if (!penalty.freeIntercept) {
            return gap(b).dual();
        }
        double[] shifts = InterceptConstraint.shifts(rows.family(), point(b).sums, point(b).excess);
        if (shifts == null) {
            return 0;
        }
        PartialSum.Total total = evaluate(b, shifts, null);
        return Math.max(0, penalty.dual(total.sums()[ObjectivePass.DUAL], total.product(), b));
    }

    /** A quantity can be fitted exactly, and the error is then relative to about the loss of a constant. */
    @Override
    public double scale() {
        return rows.family().classes() > 0 ? 0 : Math.pow(rows.nullResidual(), 2) / rows.nullCurvature() / 2;
    }

    @Override
    public double at(double[] b) {
        return slope(b).energy();
    }

    @Override
    public double[] changes(double[] b, double[] d, double... ts) {
        double[] changes = LossChange.along(rows, b, d, ts);
        Arrays.setAll(
                changes,
                i -> changes[i] + Arrays.stream(penalty.changes(b, ts[i], d)).sum());
        return changes;
    }

    @Override
    public Slope slope(double[] b) {
        return point(b).slope;
    }

    @Override
    public void refresh(double[] b) {
        if (blocks.shape.kind() == BlockShape.Kind.SHARED_BLOCK) {
            blocks = blocks.inShape(plan.blocks(blocks.refreshes));
        }
        refreshedAt = b;
        failuresThen = blocks.failures;
        double[] totals =
                Arrays.copyOfRange(point(b).sums, ObjectivePass.CURVATURES, ObjectivePass.CURVATURES + penalty.outputs);
        blocks.refresh(cache, b, totals, slope(b).steepest());
    }

    @Override
    public int refreshInterval(int iteration) {
        return plan.refreshInterval(blocks.shape, iteration);
    }

    @Override
    public void distrust() {
        blocks.failures++;
    }

    @Override
    public double @Nullable [] newtonPoint(double[] b, int iteration) {
        if (separates(point(b)) && at(b) < SETTLED) {
            // Every row is on its own side, and the loss falls exponentially as the coefficients are stretched.
            return Dense.combine(STRETCH, b, 0, b);
        }
        if (crossEntries > 0) {
            return newton.minimiser(b, slope(b), Objects.requireNonNull(point(b).tables), newtonSteps++);
        }
        GramMatrices grams = everyPass != null ? everyPass : newton.needs(b, slope(b), iteration);
        if (grams == null) {
            return null;
        }
        double[] sums = point(b).withGrams
                ? point(b).sums
                : evaluate(b, new double[0], grams).sums();
        double[] next = newton.minimiser(b, slope(b), grams, sums, newtonSteps++);
        almost = -Dense.dot(slope(b).steepest(), Dense.combine(1, next, -1, b), b.length) / 2 < ALMOST * at(b);
        return next;
    }

    /** The name of what takes a step from b. */
    String solver(double[] b, int iteration) {
        return crossEntries > 0
                ? "cross-tables"
                : newton.needs(b, slope(b), iteration) != null
                        ? (penalty.isSmooth() ? "newton" : "proximal-newton")
                        : blocks.shape.kind().toString();
    }

    /** A shift of a feature for all classes alike is left to {@link Penalty#centre}: no block can see how flat it is. */
    @Override
    public void solve(double[] r, BitSet held) {
        removeShifts(r);
        blocks.solve(r, held);
        removeShifts(r);
    }

    private void removeShifts(double[] r) {
        if (penalty.outputs > 1 && penalty.isSmooth()) {
            Dense.centreRuns(r, penalty.outputs);
        }
    }

    @Override
    public double[] advance(double[] b, Slope slope, double t, double[] d) {
        double[] next = new double[b.length];
        for (int j = 0, i = 0; j <= penalty.features; j++) {
            for (int k = 0; k < penalty.outputs; k++, i++) {
                next[i] = penalty.advance(j, i, b[i], t * d[i], slope.steepest()[i]);
            }
        }
        if (penalty.hasL1 || !penalty.bounds.isEmpty()) {
            penalty.centre(next);
        }
        return next;
    }

    @Override
    public double kinkChange(double[] b, double[] next) {
        double sum = 0;
        for (int i = 0; i < b.length && penalty.hasL1; i++) {
            sum += penalty.l1[i / penalty.outputs] * (Math.abs(next[i]) - Math.abs(b[i]));
        }
        return sum;
    }

    @Override
    public Vectors<double[]> vectors() {
        return new ArrayVectors(penalty.bounds, start);
    }

    @Override
    public Energy<double[]> energy() {
        return this;
    }

    @Override
    public double[] weights() {
        return penalty.outputs == 1 ? new double[] {1} : rows.moments().classWeights();
    }

    @Override
    public double safeStep(BitSet chosen) {
        return 1.0 / chosen.cardinality();
    }

    @Override
    public WithGradient<double[]> allWithGradient(double[] b) {
        double[] gradient = slope(b).steepest();
        return new WithGradient<>(all(b), gradient);
    }

    @Override
    public Correction<double[]> some(double[] b, BitSet chosen) {
        if (blocks.isEmpty() || blocks.shape.isCheap(penalty.outputs) || Integer.bitCount(++corrections) == 1) {
            refresh(b);
        }
        return new OutputSteps(rows, penalty, blocks, steps).from(b, slope(b), chosen);
    }

    @Override
    public void note(SavedState<double[]> saved) {
        saved.putVector("refreshed-at", refreshedAt)
                .put(
                        REFRESHES,
                        blocks.refreshes,
                        corrections,
                        failuresThen,
                        blocks.failures,
                        newtonSteps,
                        newton.lastDecrement);
    }

    /** The blocks follow from where they were measured, and from the count that seeds their sample. */
    @Override
    public void recall(SavedState<double[]> saved) {
        double[] counts = Arrays.copyOf(saved.values(REFRESHES), 6); // format 1 has two
        corrections = (int) counts[1];
        newtonSteps = (int) counts[4];
        newton.lastDecrement = counts[5];
        blocks.failures = (int) counts[2];
        if (saved.optional("refreshed-at") != null) {
            blocks.refreshes = (int) saved.value(REFRESHES) - 1;
            refresh(saved.vector("refreshed-at"));
        }
        blocks.failures = (int) counts[3];
    }
}
