package io.schwarz.internal.solvers.schwarz.correction;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.schwarz.assembly.GradientTask;
import io.schwarz.internal.solvers.schwarz.assembly.SummedEnergy;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.problem.LocalProblem;
import io.schwarz.internal.solvers.schwarz.problem.LocalSolver;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;

/**
 * Solves every local problem at a point. Its first output sums the corrections, and its tally sums their decrements
 * E(u) - E(u + w_k).
 *
 * @param trials steps t for which F(u + t d) - F(u) follows in the tally, where u and d are the next two inputs
 */
record CorrectionTask(LocalSolver solver, Kind kind, double... trials) implements SummingTask<SmoothSubdomain> {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> RESULT = Workspace.doubles();

    enum Kind {
        PLAIN(1),
        /** The second output is the gradient of F. */
        WITH_GRADIENT(2),
        /** Each correction is multiplied by its subdomain's depths. */
        WEIGHTED(1),
        /** As WEIGHTED, and the second output sums the depths. */
        WITH_WEIGHTS(2);

        final int outputs;

        Kind(int outputs) {
            this.outputs = outputs;
        }
    }

    @Override
    public int outputs() {
        return kind.outputs;
    }

    @Override
    public double[] emptyTally() {
        return new double[1 + trials.length];
    }

    @Override
    public void run(SmoothSubdomain subdomain, Exchange exchange, double[] sums) {
        LocalProblem local = subdomain.problem();
        Workspace workspace = exchange.workspace();
        double[] w = workspace.doubles(RESULT, local.reach().length);
        sums[0] -= local.correct(exchange.read(0, local.reach(), POINT), local.bounds(), solver, w, workspace);
        if (kind == Kind.WEIGHTED || kind == Kind.WITH_WEIGHTS) {
            double[] depths = local.depths();
            for (int i = 0; i < depths.length; i++) {
                w[i] *= depths[i];
            }
        }
        exchange.add(0, local.reach(), local.free(), w);
        if (kind == Kind.WITH_WEIGHTS) {
            exchange.add(1, local.reach(), local.free(), local.depths());
        } else if (kind == Kind.WITH_GRADIENT) {
            GradientTask.EXACT.add(subdomain, exchange, 1);
        }
        for (int i = 0; i < trials.length; i++) {
            sums[1 + i] += SummedEnergy.shareChange(subdomain, exchange, 1, 2, trials[i]);
        }
    }
}
