package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.GapCertificate;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Traits;
import io.schwarz.internal.solvers.schwarz.model.Advice;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.SpaceModel;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.space.Composite;
import io.schwarz.internal.solvers.schwarz.space.Duality;
import io.schwarz.internal.solvers.schwarz.space.Energy;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * The dual problem in overlapping tiles. For the primal splitting, a term G_j is the variation on one tile's core, and
 * its step is found through its own dual.
 */
public final class TileSpace<V> implements Composite<V>, Energy<V>, Duality<V>, SpaceModel<V, V> {
    /** The share of the tolerated gap that an adaptive local solve may leave. */
    private static final double ADAPTIVE_SHARE = 0.7;

    /** Nor does it go below this share of the present gap, since its neighbours have not yet converged. */
    private static final double ADAPTIVE_GAIN = 3e-5;

    private static final double EXACT_SHARE = 0.01;
    private static final int MAX_STEPS = 20_000;

    private final Engine<Tile, V> engine;
    private final DualFields<V> vectors;
    private final Choices choices;
    private volatile double objective;
    private volatile double gap;

    /** On an engine of the problem's tiles. */
    public TileSpace(Denoising problem, Engine<Tile, V> engine, Options asked) {
        this.engine = engine;
        this.vectors = new DualFields<>(engine, problem);
        this.choices = choose(engine.splitting(), asked);
    }

    public static Choices choose(Splitting tiles, Options asked) {
        Traits traits = new Traits(asked.isAutomatic(), 1.0 / tiles.colourCount(), 1, 0, false, false);
        return Choices.of(
                asked,
                new Advice(asked.methodOr(MethodName.SUCCESSIVE), traits, tiles.layout(), 1, true, false, Set.of()));
    }

    @Override
    public Choices choices() {
        return choices;
    }

    @Override
    public Space<V> space() {
        return this;
    }

    @Override
    public Certificate<V> certificate(double bound) {
        return new GapCertificate<>(this, choices.tolerance(), bound);
    }

    @Override
    public Result<V> conclude(Result<V> end) {
        return end;
    }

    private Fista.Goal goal() {
        LocalSteps steps = choices.solver().steps();
        double damping = choices.solver().damping();
        if (steps.isGradient() || (!steps.adaptive() && !steps.equals(LocalSteps.EXACT))) {
            return new Fista.Goal(Double.NaN, steps.limit(), damping);
        }
        double tolerated = choices.tolerance() * objective;
        double left =
                steps.adaptive() ? Math.max(ADAPTIVE_SHARE * tolerated, ADAPTIVE_GAIN * gap) : EXACT_SHARE * tolerated;
        return new Fista.Goal(
                left / engine.splitting().problem().unknowns() / damping,
                steps.adaptive() ? MAX_STEPS / 10 : MAX_STEPS,
                damping);
    }

    private Correction<V> correct(V p, BitSet chosen, boolean overlapping) {
        Engine.Outcome<V, double[]> outcome =
                engine.run(new TileCorrection(chosen, overlapping, goal()), Engine.ALL_COLOURS, List.of(p));
        return new Correction<>(outcome.vectors().get(0), outcome.tally()[0]);
    }

    @Override
    public List<BitSet> groups() {
        return engine.groups();
    }

    @Override
    public Correction<V> some(V p, BitSet chosen) {
        return correct(p, chosen, true);
    }

    @Override
    public int stages() {
        return engine.splitting().colourCount();
    }

    @Override
    public Correction<V> stage(V p, int stage) {
        return some(p, engine.splitting().ofColour(stage));
    }

    /** Terms that share no pixel step at once, and the others in turn. */
    @Override
    public V relax(V state, BitSet parts, long seed) {
        V p = state;
        for (int colour = 0; colour < stages(); colour++) {
            BitSet chosen = engine.splitting().ofColour(colour);
            chosen.and(parts);
            p = chosen.isEmpty()
                    ? p
                    : vectors.advance(p, 1, correct(p, chosen, false).sum());
        }
        return p;
    }

    @Override
    public double safeStep(BitSet chosen) {
        return 1.0
                / chosen.stream()
                        .map(k -> engine.splitting().colours()[k])
                        .distinct()
                        .count();
    }

    @Override
    public double[] weights() {
        return DoubleStream.generate(() -> 1)
                .limit(engine.splitting().subdomains())
                .toArray();
    }

    @Override
    public WithGradient<V> allWithGradient(V p) {
        return new WithGradient<>(
                all(p),
                engine.run(CoreTask.GRADIENT, Engine.ALL_COLOURS, List.of(p))
                        .vectors()
                        .get(0));
    }

    @Override
    public Vectors<V> vectors() {
        return vectors;
    }

    @Override
    public Energy<V> energy() {
        return this;
    }

    private double[] sums(CoreTask task, List<V> inputs) {
        return engine.run(task, Engine.ALL_COLOURS, inputs).tally();
    }

    @Override
    public double at(V p) {
        return sums(CoreTask.GAP, List.of(p))[2];
    }

    @Override
    public double[] changes(V p, V d, double... steps) {
        double[] line = sums(CoreTask.LINE, List.of(p, d));
        return Arrays.stream(steps).map(t -> t * (line[0] + t * line[1] / 2)).toArray();
    }

    @Override
    public Gap gap(V p) {
        double[] sums = sums(CoreTask.GAP, List.of(p));
        objective = sums[0];
        gap = sums[1];
        return new Gap(objective, objective - gap, true);
    }

    @Override
    public double lowerBound(V p) {
        return gap(p).dual();
    }

    @Override
    public void note(SavedState<V> notes) {
        notes.put("gap", objective, gap);
    }

    @Override
    public void recall(SavedState<V> notes) {
        objective = notes.values("gap")[0];
        gap = notes.values("gap")[1];
    }
}
