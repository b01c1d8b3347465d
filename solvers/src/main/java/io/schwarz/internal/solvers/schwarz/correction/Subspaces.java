package io.schwarz.internal.solvers.schwarz.correction;

import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.assembly.SummedEnergy;
import io.schwarz.internal.solvers.schwarz.coarse.CoarseProblem;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.problem.LocalSolver;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Space} of a smooth problem on an engine. Its corrections w_k minimise E(v + w) over each subdomain, and on
 * two levels over the coarse space too.
 */
public final class Subspaces<V> implements Space<V> {

    /** The changes of the energy along a direction, the point at its end, and the blended corrections there. */
    public record Lookahead<V>(double[] changes, V point, Correction<V> blended) {}

    private final Engine<SmoothSubdomain, V> engine;
    private final BlockVectors<V> vectors;
    private final CoarseProblem<V> coarse;
    private final LocalSolver solver;
    private final boolean twoLevels;
    private @Nullable V totalDepths;

    public Subspaces(Engine<SmoothSubdomain, V> engine, int levels, LocalSolver solver) {
        this.engine = engine;
        this.vectors = new BlockVectors<>(engine);
        Splitting splitting = engine.splitting();
        int allLevels = levels > 1 && splitting.hierarchy() == null ? levels : splitting.levels();
        this.coarse = new CoarseProblem<>(engine, allLevels - 1);
        this.solver = solver;
        this.twoLevels = levels > 1 && splitting.coarseSize() > 0;
    }

    @Override
    public BlockVectors<V> vectors() {
        return vectors;
    }

    @Override
    public SummedEnergy<V> energy() {
        return new SummedEnergy<>(engine);
    }

    public Engine<SmoothSubdomain, V> engine() {
        return engine;
    }

    public CoarseProblem<V> coarseProblem() {
        return coarse;
    }

    public boolean hasCoarseLevel() {
        return twoLevels;
    }

    @Override
    public boolean isLinear() {
        return energy().isQuadratic() && !vectors.isBounded();
    }

    public int colours() {
        return engine.splitting().colourCount();
    }

    @Override
    public double safeStep() {
        return engine.splitting().safeStep(twoLevels, solver.additive());
    }

    /** The corrections of the subdomains of one colour, or of {@link Engine#ALL_COLOURS}. */
    public Correction<V> local(V v, int colour) {
        return sumOf(engine.run(new CorrectionTask(solver, CorrectionTask.Kind.PLAIN), colour, List.of(v)));
    }

    private static <V> Correction<V> sumOf(Engine.Outcome<V, double[]> outcome) {
        return new Correction<>(outcome.vectors().get(0), outcome.tally()[0]);
    }

    /** The local corrections blended by a partition of unity: at each entry, their mean weighted by the depths. */
    public Correction<V> blended(V v) {
        return blend(List.of(v)).blended();
    }

    /** In one pass: the energy's change at some steps along d, and the blended corrections after the full step. */
    public Lookahead<V> lookAhead(V u, V d, double... trials) {
        return blend(List.of(vectors.advance(u, 1, d), u, d), trials);
    }

    private Lookahead<V> blend(List<V> inputs, double... trials) {
        CorrectionTask.Kind kind =
                totalDepths == null ? CorrectionTask.Kind.WITH_WEIGHTS : CorrectionTask.Kind.WEIGHTED;
        Engine.Outcome<V, Supplier<double[]>> outcome = engine.begin(new CorrectionTask(solver, kind, trials), inputs);
        totalDepths = totalDepths == null ? outcome.vectors().get(1) : totalDepths;
        Correction<V> blended = new Correction<>(
                vectors.over(outcome.vectors().get(0), totalDepths),
                () -> outcome.tally().get()[0]);
        double[] changes =
                trials.length == 0 ? trials : Arrays.copyOfRange(outcome.tally().get(), 1, 1 + trials.length);
        return new Lookahead<>(changes, inputs.get(0), blended);
    }

    public Correction<V> coarse(V v) {
        return coarse.correct(v, solver);
    }

    @Override
    public Correction<V> all(V v) {
        return all(v, CorrectionTask.Kind.PLAIN).correction();
    }

    @Override
    public WithGradient<V> allWithGradient(V v) {
        return all(v, CorrectionTask.Kind.WITH_GRADIENT);
    }

    /** The gradient is the task's last output. */
    private WithGradient<V> all(V v, CorrectionTask.Kind kind) {
        CorrectionTask task = new CorrectionTask(solver, kind);
        CoarseProblem.Fused<V> fused = twoLevels ? coarse.correctFused(v, solver, task) : null;
        Engine.Outcome<V, double[]> outcome = fused != null ? fused.outcome() : engine.run(task, List.of(v));
        Correction<V> local = sumOf(outcome);
        return new WithGradient<>(
                fused == null ? local : local.plus(fused.coarse(), vectors),
                outcome.vectors().get(kind.outputs - 1));
    }

    @Override
    public double scale() {
        return engine.splitting().problem().scale();
    }

    @Override
    public double floor() {
        return engine.splitting().problem().floor();
    }

    @Override
    public int stages() {
        return colours() + (twoLevels ? 1 : 0);
    }

    /** The coarse space, and then each colour. */
    @Override
    public Correction<V> stage(V v, int stage) {
        return twoLevels && stage == 0 ? coarse(v) : local(v, stage - (twoLevels ? 1 : 0));
    }

    /** The coarse space is the last subspace, and weighs as much as a colour. */
    @Override
    public double[] weights() {
        int count = engine.splitting().subdomains();
        return IntStream.range(0, count + (twoLevels ? 1 : 0))
                .mapToDouble(k -> k < count ? 1 : (double) count / colours())
                .toArray();
    }

    @Override
    public Correction<V> some(V v, BitSet chosen) {
        int count = engine.splitting().subdomains();
        if (chosen.nextSetBit(0) == count) {
            return coarse(v);
        }
        CorrectionTask task = new CorrectionTask(solver, CorrectionTask.Kind.PLAIN);
        Correction<V> local = sumOf(engine.run(new SubsetTask<>(task, chosen), List.of(v)));
        return chosen.get(count) ? local.plus(coarse(v), vectors) : local;
    }

    @Override
    public double safeStep(BitSet chosen) {
        int[] colours = engine.splitting().colours();
        return 1.0
                / chosen.stream()
                        .map(k -> k < colours.length ? colours[k] : -1)
                        .distinct()
                        .count();
    }

    @Override
    public List<BitSet> groups() {
        List<BitSet> groups = new ArrayList<>(engine.groups());
        if (twoLevels && !groups.isEmpty()) {
            groups.add(new BitSet());
            groups.get(groups.size() - 1).set(engine.splitting().subdomains());
        }
        return groups;
    }

    @Override
    public void note(SavedState<V> notes) {
        notes.putVector("depths", totalDepths);
    }

    @Override
    public void recall(SavedState<V> notes) {
        totalDepths = notes.optional("depths");
    }
}
