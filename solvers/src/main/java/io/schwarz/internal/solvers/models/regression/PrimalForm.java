package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.method.Setting;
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
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Logistic regression in its coefficients. Each output's coefficients are a subspace. */
final class PrimalForm implements Energy<double[]>, Preconditioned, Duality<double[]> {
    /** A note that only this form makes, in every format. */
    static final String REFRESHES = "refreshes";

    private static final int MAX_HALVINGS = 40;

    /** After a Newton step that gains this share of the energy, the next point is likely the last. */
    private static final double ALMOST = 1e-7;

    /** A shared block has had its chance after so many refreshes, about 150 iterations. */
    private static final int PATIENT_REFRESHES = 5;

    /** Below this loss, separated classes have found their border, which further steps would hardly move. */
    private static final double SETTLED = 1e-4;

    private static final double STRETCH = 1.3;

    private record Point(
            double[] b, boolean withGrams, double[] sums, double[] interceptImage, double dual, Slope slope) {}

    private final PrimalPasses passes;
    private final Penalty penalty;
    private final Moments moments;
    private NewtonBlocks blocks;
    private final @Nullable ExactModel exact;
    private final @Nullable Grams riding;
    private final LocalSteps steps;
    private final double tolerance;
    private final double[] start;
    private final Consumer<double[]> onSeparation;
    private @Nullable Point last;
    private double @Nullable [] refreshedAt;
    private int corrections;
    private int failuresThen;
    private int newtonSteps;
    private boolean almost;

    /** {@code onSeparation} is told of coefficients that give every row's label the greater part of the probability. */
    PrimalForm(
            PrimalPasses passes,
            Penalty penalty,
            Moments moments,
            Choices choices,
            double[] start,
            Consumer<double[]> onSeparation) {
        this.passes = passes;
        this.penalty = penalty;
        this.moments = moments;
        this.blocks = new NewtonBlocks(penalty, moments, BlockShape.of(penalty, moments, passes, false));
        this.tolerance = choices.tolerance();
        boolean newton = choices.asked().isAutomatic()
                && !choices.asked().has(Setting.MEMORY)
                && (passes.trail() == null || !penalty.isSmooth());
        this.exact = newton ? new ExactModel(penalty, moments, passes.engine().mostNumbers() - penalty.size()) : null;
        this.riding = exact == null ? null : exact.riding();
        this.steps = choices.solver().steps();
        this.start = start;
        this.onSeparation = onSeparation;
    }

    /** Notes that the start is so near the minimum that only one step may go by a rough Hessian. */
    void startsNear() {
        newtonSteps = ExactModel.THINNED_STEPS - 1;
    }

    /** One pass gives the energy, its slope and the gap, and the next question is mostly about the same point. */
    private Point point(double[] b) {
        Point known = last;
        if (known != null && known.b == b) {
            return known;
        }
        Grams grams = exact == null || riding == null || almost ? null : exact.forStep(newtonSteps, riding);
        Tally.Total total = grams == null
                ? passes.evaluate(b, new double[0], penalty.freeIntercept)
                : passes.evaluate(b, penalty.freeIntercept, grams);
        double[] sums = total.sums();
        if (sums[Evaluation.DOUBTFUL] == 0) {
            onSeparation.accept(b);
        }
        double[] excess = Evaluation.excess(penalty, b, total.image());
        double dual = penalty.dual(sums[Evaluation.ENTROPY], total.image(), b);
        last = new Point(b, grams != null, sums, excess, dual, penalty.slope(b, sums[Evaluation.LOSS], total.image()));
        return last;
    }

    @Override
    public Gap gap(double[] b) {
        return new Gap(at(b), Math.max(0, point(b).dual), !penalty.freeIntercept);
    }

    @Override
    public double lowerBound(double[] b) {
        if (!penalty.freeIntercept) {
            return gap(b).dual();
        }
        double[] shifts = Evaluation.shifts(point(b).sums, point(b).interceptImage);
        if (shifts == null) {
            return 0;
        }
        double sure = penalty.bounds.isEmpty() ? worstShifted(point(b), shifts) : 0;
        if (at(b) - sure <= tolerance / 2 * sure) {
            return sure;
        }
        Tally.Total total = passes.evaluate(b, shifts, false);
        return Math.max(0, penalty.dual(total.sums()[Evaluation.ENTROPY], total.image(), b));
    }

    /**
     * The least that the dual value can be after the shifts, which takes no pass. No probability changes by more than their
     * spread s of itself, so the entropy falls by at most s (entropy + 2), and an image grows by s times its feature's size.
     */
    private double worstShifted(Point point, double[] shifts) {
        double spread = Arrays.stream(shifts).max().orElseThrow()
                - Arrays.stream(shifts).min().orElseThrow();
        double[] image = new double[point.b.length];
        for (int j = 0, i = 0; j < penalty.features; j++) {
            double size = Math.abs(moments.means[j]) + moments.deviation(j);
            for (int k = 0; k < penalty.outputs; k++, i++) {
                image[i] = Math.abs(penalty.l2[j] * point.b[i] - point.slope.smooth()[i]) + spread * size;
            }
        }
        double entropy = point.sums[Evaluation.ENTROPY];
        return penalty.dual(entropy - spread * (entropy + 2), image, point.b);
    }

    @Override
    public double at(double[] b) {
        return slope(b).energy();
    }

    @Override
    public double[] changes(double[] b, double[] d, double... ts) {
        double[] changes = passes.changes(b, d, ts);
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
        if (blocks.refreshes >= PATIENT_REFRESHES && blocks.shape.kind() == BlockShape.Kind.SHARED_BLOCK) {
            blocks = blocks.inShape(BlockShape.of(penalty, moments, passes, true));
        }
        refreshedAt = b;
        failuresThen = blocks.failures;
        blocks.refresh(
                passes,
                b,
                Arrays.copyOfRange(point(b).sums, Evaluation.CURVATURES, Evaluation.CURVATURES + penalty.outputs),
                slope(b).steepest());
    }

    @Override
    public int refreshInterval(int iteration) {
        return Math.max(blocks.interval(iteration), passes.trail() == null ? 0 : Trail.INTERVAL);
    }

    @Override
    public void distrust() {
        blocks.failures++;
    }

    @Override
    public double @Nullable [] newtonPoint(double[] b, int iteration) {
        if (exact != null && penalty.isAbsent() && at(b) < SETTLED && point(b).sums[Evaluation.DOUBTFUL] == 0) {
            // Every row is on its own side, and the loss falls exponentially as the coefficients are stretched.
            return Dense.combine(STRETCH, b, 0, b);
        }
        Grams grams = exact == null ? null : riding != null ? riding : exact.needs(b, slope(b), iteration);
        if (exact == null || grams == null) {
            return null;
        }
        double[] sums = point(b).withGrams
                ? point(b).sums
                : passes.evaluate(b, false, exact.forStep(newtonSteps, grams)).sums();
        double[] next = exact.minimiser(b, slope(b), grams, sums, newtonSteps);
        newtonSteps++;
        almost = -Dense.dot(slope(b).steepest(), Dense.combine(1, next, -1, b), b.length) / 2 < ALMOST * at(b);
        return next;
    }

    /** What takes a step from b. */
    String solver(double[] b, int iteration) {
        return exact != null && exact.needs(b, slope(b), iteration) != null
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
        int outputs = penalty.outputs;
        for (int first = 0; first < r.length && outputs > 1 && penalty.isSmooth(); first += outputs) {
            double sum = 0;
            for (int i = first; i < first + outputs; i++) {
                sum += r[i];
            }
            for (int i = first; i < first + outputs; i++) {
                r[i] -= sum / outputs;
            }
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
        if (penalty.kinked || !penalty.bounds.isEmpty()) {
            penalty.centre(next);
        }
        return next;
    }

    @Override
    public double kinkChange(double[] b, double[] next) {
        double sum = 0;
        for (int i = 0; i < b.length && penalty.kinked; i++) {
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
        return penalty.outputs == 1 ? new double[] {1} : Arrays.copyOf(moments.classWeights, penalty.outputs);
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

    /** Newton steps on all chosen blocks side by side, each with its own step size. A trial is one pass. */
    @Override
    public Correction<double[]> some(double[] b, BitSet chosen) {
        int outputs = penalty.outputs;
        Slope slope = slope(b);
        if (blocks.isEmpty() || blocks.areCheap() || Integer.bitCount(++corrections) == 1) {
            refresh(b);
        }
        double[] w = new double[b.length];
        double[] reached = new double[outputs];
        for (int step = 0; step < steps.limit(); step++) {
            double[] d = Dense.combine(-1, slope.steepest(), 0, w);
            blocks.solve(d, slope.held());
            double before = Arrays.stream(reached).sum();
            double[] image = search(b, w, d, slope, chosen, reached);
            double total = Arrays.stream(reached).sum();
            if (steps.adaptive() || total - before >= 1e-6 * total) {
                break;
            }
            slope = penalty.slope(Dense.combine(1, b, 1, w), 0, image);
        }
        return new Correction<>(w, -Arrays.stream(reached).sum());
    }

    /** Moves each block of w along d until its energy has fallen below what it had reached. Returns the image there. */
    private double[] search(double[] b, double[] w, double[] d, Slope slope, BitSet chosen, double[] reached) {
        int outputs = penalty.outputs;
        double[] t = IntStream.range(0, outputs)
                .mapToDouble(k -> chosen.get(k) ? 1 : 0)
                .toArray();
        for (int halving = 0; ; halving++) {
            double[] trial = new double[w.length];
            double[] promised = new double[outputs];
            for (int i = 0; i < w.length; i++) {
                double step = t[i % outputs] * d[i];
                trial[i] = step == 0
                        ? w[i]
                        : penalty.advance(i / outputs, i, b[i] + w[i], step, slope.steepest()[i]) - b[i];
                promised[i % outputs] += step * slope.steepest()[i];
            }
            Tally.Total total = passes.oneByOne(b, trial);
            double[] changes = Dense.combine(1, total.sums(), 1, penalty.changes(b, 1, trial));
            boolean accepted = true;
            for (int k = 0; k < outputs; k++) {
                if (t[k] > 0 && !(changes[k] <= reached[k] + 1e-4 * promised[k])) {
                    boolean hopeless = halving >= MAX_HALVINGS || promised[k] >= 1e-10 * reached[k] - 1e-30;
                    t[k] = hopeless ? 0 : t[k] / 3;
                    accepted = false;
                }
            }
            if (accepted) {
                System.arraycopy(trial, 0, w, 0, w.length);
                System.arraycopy(changes, 0, reached, 0, outputs);
                return total.image();
            }
        }
    }

    @Override
    public void note(SavedState<double[]> notes) {
        notes.putVector("refreshed-at", refreshedAt)
                .put(REFRESHES, blocks.refreshes, corrections, failuresThen, blocks.failures, newtonSteps);
    }

    /** The blocks follow from where they were measured, and from the count that seeds their sample. */
    @Override
    public void recall(SavedState<double[]> notes) {
        double[] counts = Arrays.copyOf(notes.values(REFRESHES), 5); // format 1 has two
        corrections = (int) counts[1];
        newtonSteps = (int) counts[4];
        blocks.failures = (int) counts[2];
        if (notes.optional("refreshed-at") != null) {
            blocks.refreshes = (int) notes.value(REFRESHES) - 1;
            refresh(notes.vector("refreshed-at"));
        }
        blocks.failures = (int) counts[3];
    }
}
