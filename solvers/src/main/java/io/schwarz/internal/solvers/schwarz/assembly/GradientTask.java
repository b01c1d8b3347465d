package io.schwarz.internal.solvers.schwarz.assembly;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Terms;

/**
 * Assembles the gradient of F at its input.
 *
 * @param rounding the relative size of a random perturbation of the Hessian's diagonal, which imitates rounding
 */
public record GradientTask(double rounding) implements SummingTask<SmoothSubdomain> {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> GRADIENT = Workspace.doubles();
    private static final Workspace.Slot<double[]> DIAGONAL = Workspace.doubles();

    public static final GradientTask EXACT = new GradientTask(0);

    /** Adds one share's gradient to an output. */
    public void add(SmoothSubdomain subdomain, Exchange exchange, int output) {
        Terms share = subdomain.problem().share();
        int[] entries = share.entries();
        double[] gradient = exchange.workspace().doubles(GRADIENT, entries.length);
        double[] x = exchange.read(0, entries, POINT);
        SymmetricMatrix hessian = share.linearise(x, 1, gradient, exchange.workspace());
        if (rounding > 0) {
            double[] diagonal = hessian.diagonal(exchange.workspace().doubles(DIAGONAL, entries.length));
            for (int i = 0; i < entries.length; i++) {
                gradient[i] += rounding * (2 * random(~entries[i]) - 1) * diagonal[i] * x[i];
            }
        }
        exchange.add(output, entries, entries.length, gradient);
    }

    /** A number from 0 to 1 that depends on the key alone, by SplitMix64. */
    public static double random(int key) {
        long bits = (key + 1L) * 0x9E3779B97F4A7C15L;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return (bits >>> 11) * 0x1p-53;
    }

    @Override
    public void run(SmoothSubdomain subdomain, Exchange exchange, double[] none) {
        add(subdomain, exchange, 0);
    }
}
