package io.schwarz.internal.solvers.schwarz.estimate;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.direct.Factor;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.assembly.GradientTask;
import io.schwarz.internal.solvers.schwarz.coarse.CoarseProblem;
import io.schwarz.internal.solvers.schwarz.coarse.QuadraticModelTask;
import io.schwarz.internal.solvers.schwarz.correction.DepthTask;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.problem.LocalProblem;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Newton system H d = -g at an iterate, on the entries that no bound holds, with the two-level additive
 * preconditioner. It is the same whichever method found the iterate.
 */
final class NewtonSystem<V> {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> INPUT = Workspace.doubles();
    private static final Workspace.Slot<double[]> MASK = Workspace.doubles();
    private static final Workspace.Slot<double[]> RESULT = Workspace.doubles();

    /** The preconditioner's correction z for a residual r, with the coarse space's part of -r.z. */
    record Correction<V>(V z, double coarseWork) {}

    private final Engine<SmoothSubdomain, V> engine;
    private final BlockVectors<V> vectors;
    private final V u;
    private final @Nullable V mask;
    private final Factor coarse;
    private final Workspace workspace = new Workspace();

    /** The mask is 0 where an entry is held, and else 1. */
    NewtonSystem(Engine<SmoothSubdomain, V> engine, CoarseProblem<V> coarse, V u, @Nullable V mask) {
        this.engine = engine;
        this.vectors = new BlockVectors<>(engine);
        this.u = u;
        this.mask = mask;
        this.coarse = coarse.matrix(u, mask).factor(workspace);
    }

    /** The gradient g, perturbed by as much as the rounding of the problem's matrix may have changed it. */
    V gradient() {
        return output(
                new GradientTask(engine.splitting().problem().conditioning().rounding()), List.of(u));
    }

    /** A test vector: random numbers from 0 to 1 on the free entries. Their mean gives it a smooth part too. */
    V noise() {
        V depths = output(new DepthTask(new int[0], 1), List.of());
        V free = engine.map(List.of(depths), (block, in) -> {
            double[] noise = new double[block.to() - block.from()];
            Arrays.setAll(noise, i -> in.get(0)[i] == 0 ? 0 : GradientTask.random(block.globalIndex(i)));
            return noise;
        });
        return masked(free);
    }

    /** P'x, on the entries that may change. */
    double[] restrict(V x) {
        return vectors.restrict(masked(x));
    }

    InnerProductsTask.Products innerProducts(V g, List<V> x) {
        List<V> inputs = new ArrayList<>(List.of(u));
        inputs.addAll(x);
        if (mask != null) {
            inputs.add(mask);
        }
        inputs.add(g);
        QuadraticModelTask model = new QuadraticModelTask(
                x.size(), engine.splitting().coarseSize(), Smooth.UNDAMPED, mask != null, false, false);
        return engine.run(new InnerProductsTask(model), inputs).tally();
    }

    /**
     * Applies the preconditioner to the residual g + H d, whose coarse restriction is given. If H is constant, each
     * subdomain computes its own rows of H d. Otherwise they would disagree on H, and the product takes a pass of its
     * own.
     */
    Correction<V> precondition(V g, V d, double[] restricted) {
        boolean constant = engine.splitting().problem().isQuadratic();
        V residual = constant ? g : vectors.addScaled(g, 1, output(new HessianProduct(), List.of(u, d)));
        V local = output(
                new LocalSolves(constant, mask != null),
                mask == null ? List.of(u, residual, d) : List.of(u, residual, d, mask));
        double[] c = Dense.combine(-1, restricted, 0, restricted);
        coarse.solve(c, workspace);
        return new Correction<>(
                masked(vectors.prolong(c, new double[] {1}, List.of(local))), -Dense.dot(restricted, c, c.length));
    }

    private V masked(V x) {
        return mask == null ? x : vectors.times(x, mask);
    }

    private V output(SummingTask<SmoothSubdomain> task, List<V> inputs) {
        return engine.begin(task, inputs).vectors().get(0);
    }

    private record HessianProduct() implements SummingTask<SmoothSubdomain> {
        @Override
        public void run(SmoothSubdomain subdomain, Exchange exchange, double[] none) {
            Terms share = subdomain.problem().share();
            int[] entries = share.entries();
            double[] residual = exchange.workspace().doubles(RESULT, entries.length);
            share.linearise(exchange.read(0, entries, POINT), Smooth.UNDAMPED, residual, exchange.workspace())
                    .multiply(exchange.read(1, entries, INPUT), residual);
            exchange.add(0, entries, entries.length, residual);
        }
    }

    private record LocalSolves(boolean addsProduct, boolean masked) implements SummingTask<SmoothSubdomain> {
        @Override
        public void run(SmoothSubdomain subdomain, Exchange exchange, double[] none) {
            LocalProblem local = subdomain.problem();
            int[] reach = local.reach();
            double[] point = exchange.read(0, reach, POINT);
            double[] residual = exchange.read(1, reach, INPUT);
            double[] w = exchange.workspace().doubles(RESULT, reach.length);
            if (addsProduct) {
                local.terms()
                        .linearise(point, Smooth.UNDAMPED, w, exchange.workspace())
                        .multiply(exchange.read(2, reach, MASK), w);
                SummingTask.add(residual, w, reach.length);
            }
            local.precondition(point, residual, masked ? exchange.read(3, reach, MASK) : null, w, exchange.workspace());
            exchange.add(0, reach, local.free(), w);
        }
    }
}
