package io.schwarz.internal.solvers.space;

import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.Exchange;
import io.schwarz.internal.solvers.engine.Piece;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.problem.LocalProblem;
import io.schwarz.internal.solvers.problem.LocalSteps;
import java.util.List;

/** The corrections w_k that minimise E(v + w) over each subdomain, and on two levels over the coarse space. */
public final class Subspaces<V> {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> RESULT = Workspace.doubles();

    /**
     * Some corrections at one point.
     *
     * @param sum the sum of the w_k
     * @param decrement the sum of E(v) - E(v + w_k)
     */
    public record Correction<V>(V sum, double decrement) {}

    /** Corrections with the gradient of F at the same point. */
    public record WithGradient<V>(Correction<V> correction, V gradient) {}

    private final Engine<V> engine;
    private final Vectors<V> vectors;
    private final CoarseProblem<V> coarse;
    private final LocalSteps steps;
    private final boolean twoLevels;

    public Subspaces(Engine<V> engine, int levels, LocalSteps steps) {
        this.engine = engine;
        this.vectors = new Vectors<>(engine);
        this.coarse = new CoarseProblem<>(engine);
        this.steps = steps;
        this.twoLevels = levels > 1 && engine.splitting().coarse().size() > 0;
    }

    public Vectors<V> vectors() {
        return vectors;
    }

    public Energy<V> energy() {
        return new Energy<>(engine);
    }

    public CoarseProblem<V> coarseProblem() {
        return coarse;
    }

    public boolean hasCoarseLevel() {
        return twoLevels;
    }

    public int colours() {
        return engine.splitting().colourCount();
    }

    /** The step that is always safe: with it, the new iterate is a mean of points that each lower the energy. */
    public double safeStep() {
        return 1.0 / (colours() + (twoLevels ? 1 : 0));
    }

    /** The corrections of the subdomains of one colour, or of {@link Engine#ALL_COLOURS}. */
    public Correction<V> local(V v, int colour) {
        Engine.Outcome<V, double[]> outcome = engine.run(new Correct(steps, false), colour, List.of(v));
        return new Correction<>(outcome.vectors().get(0), outcome.tally()[0]);
    }

    public Correction<V> coarse(V v) {
        return coarse.correct(v, steps);
    }

    /** The corrections of all subspaces. */
    public Correction<V> all(V v) {
        return plusCoarse(v, local(v, Engine.ALL_COLOURS));
    }

    public WithGradient<V> allWithGradient(V v) {
        Engine.Outcome<V, double[]> outcome = engine.run(new Correct(steps, true), Engine.ALL_COLOURS, List.of(v));
        return new WithGradient<>(
                plusCoarse(v, new Correction<>(outcome.vectors().get(0), outcome.tally()[0])),
                outcome.vectors().get(1));
    }

    private Correction<V> plusCoarse(V v, Correction<V> local) {
        if (!twoLevels) {
            return local;
        }
        Correction<V> more = coarse(v);
        return new Correction<>(vectors.addScaled(local.sum, 1, more.sum), local.decrement + more.decrement);
    }

    private record Correct(LocalSteps steps, boolean withGradient) implements SummingTask {
        @Override
        public int outputs() {
            return withGradient ? 2 : 1;
        }

        @Override
        public double[] emptyTally() {
            return new double[1];
        }

        @Override
        public void run(Piece piece, Exchange exchange, double[] decrement) {
            LocalProblem local = piece.problem();
            Workspace workspace = exchange.workspace();
            double[] w = workspace.doubles(RESULT, local.reach().length);
            decrement[0] -= local.correct(exchange.read(0, local.reach(), POINT), steps, w, workspace);
            exchange.add(0, local.reach(), local.free(), w);
            if (withGradient) {
                int[] entries = local.share().entries();
                double[] gradient = workspace.doubles(RESULT, entries.length);
                local.share().linearise(exchange.read(0, entries, POINT), 1, gradient, workspace);
                exchange.add(1, entries, entries.length, gradient);
            }
        }
    }
}
