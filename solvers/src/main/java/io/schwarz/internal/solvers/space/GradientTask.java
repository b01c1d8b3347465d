package io.schwarz.internal.solvers.space;

import io.schwarz.internal.solvers.engine.Exchange;
import io.schwarz.internal.solvers.engine.Piece;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.problem.Terms;

/** Its output is the gradient of F at its input. */
record GradientTask() implements SummingTask {
    private static final Workspace.Slot<double[]> POINT = Workspace.doubles();
    private static final Workspace.Slot<double[]> GRADIENT = Workspace.doubles();

    /** Adds one share's gradient to an output. */
    static void add(Piece piece, Exchange exchange, int output) {
        Terms share = piece.problem().share();
        double[] gradient = exchange.workspace().doubles(GRADIENT, share.entries().length);
        share.linearise(exchange.read(0, share.entries(), POINT), 1, gradient, exchange.workspace());
        exchange.add(output, share.entries(), share.entries().length, gradient);
    }

    @Override
    public int outputs() {
        return 1;
    }

    @Override
    public double[] emptyTally() {
        return new double[0];
    }

    @Override
    public void run(Piece piece, Exchange exchange, double[] none) {
        add(piece, exchange, 0);
    }
}
