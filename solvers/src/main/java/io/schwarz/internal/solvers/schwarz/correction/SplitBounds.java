package io.schwarz.internal.solvers.schwarz.correction;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.LocalProblem;
import io.schwarz.internal.solvers.schwarz.problem.LocalSolver;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.space.Energy;
import io.schwarz.internal.solvers.schwarz.space.Space;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/**
 * Split constraints, after section 8 of Tai and Tseng: u is a sum of parts, and part k lies between theta_k lower and
 * theta_k upper for a partition of unity theta. Subdomains of one colour do not meet, so one vector holds all their
 * parts.
 */
public final class SplitBounds<V> implements Space<List<V>>, Energy<List<V>> {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> PART = Workspace.doubles();
    private static final Workspace.Slot<double[]> THETA = Workspace.doubles();
    private static final Workspace.Slot<double[]> RESULT = Workspace.doubles();
    private static final Workspace.Slot<double[]> LOWER = Workspace.doubles();
    private static final Workspace.Slot<double[]> UPPER = Workspace.doubles();

    private final Engine<SmoothSubdomain, V> engine;
    private final Subspaces<V> shared;
    private final LocalSolver solver;
    private final ColourVectors<V> parts;

    public SplitBounds(Engine<SmoothSubdomain, V> engine, LocalSolver solver) {
        this.engine = engine;
        this.solver = solver;
        this.shared = new Subspaces<>(engine, 1, solver);
        this.parts = new ColourVectors<>(
                engine,
                engine.run(new DepthTask(engine.splitting().colours(), shared.colours()), List.of())
                        .vectors());
    }

    /** The iterate of a checkpoint of format 1. */
    public List<V> fromFormat1(List<VectorStore.Part> stored, VectorStore store) {
        return parts.of(shared.vectors().fromFormat1(stored, store, shared.colours()));
    }

    /** The same subspaces under shared bounds, which act on the sum of the parts. */
    public Subspaces<V> shared() {
        return shared;
    }

    /** The sum of the parts. */
    public V whole(List<V> u) {
        return shared.vectors().project(parts.sum(u));
    }

    @Override
    public Vectors<List<V>> vectors() {
        return parts;
    }

    @Override
    public Energy<List<V>> energy() {
        return this;
    }

    @Override
    public double at(List<V> u) {
        return shared.energy().at(whole(u));
    }

    @Override
    public double[] changes(List<V> u, List<V> d, double... steps) {
        return shared.energy().changes(whole(u), parts.sum(d), steps);
    }

    @Override
    public double[] weights() {
        return shared.weights();
    }

    @Override
    public Correction<List<V>> some(List<V> u, BitSet chosen) {
        List<V> inputs = new ArrayList<>(List.of(whole(u)));
        inputs.addAll(u);
        inputs.addAll(parts.thetas());
        Engine.Outcome<V, double[]> outcome = engine.run(
                new SubsetTask<>(new Corrections(engine.splitting().colours(), u.size(), solver), chosen), inputs);
        return new Correction<>(outcome.vectors(), outcome.tally()[0]);
    }

    @Override
    public double safeStep(BitSet chosen) {
        return shared.safeStep(chosen);
    }

    @Override
    public WithGradient<List<V>> allWithGradient(List<V> u) {
        return new WithGradient<>(
                all(u), Collections.nCopies(u.size(), shared.energy().gradient(whole(u))));
    }

    @Override
    public int stages() {
        return shared.colours();
    }

    @Override
    public Correction<List<V>> stage(List<V> u, int stage) {
        return some(u, engine.splitting().ofColour(stage));
    }

    @Override
    public List<BitSet> groups() {
        return shared.groups();
    }

    /** A part can be held by its own bound while another has room, so the decrement under shared bounds counts too. */
    @Override
    public double hiddenError(List<V> u) {
        return shared.all(whole(u)).decrement();
    }

    @Override
    public double scale() {
        return shared.scale();
    }

    @Override
    public double floor() {
        return shared.floor();
    }

    /**
     * Solves the local problems within their split bounds. Its inputs are u, the parts and the thetas, and its outputs
     * are the corrections of the parts.
     */
    private record Corrections(int[] colours, int outputs, LocalSolver solver) implements SummingTask<SmoothSubdomain> {
        @Override
        public double[] emptyTally() {
            return new double[1];
        }

        @Override
        public void run(SmoothSubdomain subdomain, Exchange exchange, double[] decrement) {
            LocalProblem local = subdomain.problem();
            Workspace workspace = exchange.workspace();
            int colour = colours[subdomain.number()];
            double[] u = exchange.read(0, local.reach(), POINT);
            double[] part = exchange.read(1 + colour, local.reach(), PART);
            double[] theta = exchange.read(1 + outputs + colour, local.reach(), THETA);
            double[] lower = workspace.doubles(LOWER, local.free());
            double[] upper = workspace.doubles(UPPER, local.free());
            for (int i = 0; i < local.free(); i++) {
                lower[i] = u[i] + Math.min(0, theta[i] * local.bounds().lower()[i] - part[i]);
                upper[i] = u[i] + Math.max(0, theta[i] * local.bounds().upper()[i] - part[i]);
            }
            Bounds own = new Bounds(
                    Arrays.copyOf(lower, local.free()),
                    Arrays.copyOf(upper, local.free()),
                    local.bounds().kinks());
            double[] w = workspace.doubles(RESULT, local.reach().length);
            decrement[0] -= local.correct(u, own, solver, w, workspace);
            exchange.add(colour, local.reach(), local.free(), w);
        }
    }
}
