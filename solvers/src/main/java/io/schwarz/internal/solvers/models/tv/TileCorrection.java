package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import java.util.BitSet;

/**
 * Solves the chosen tiles' problems. Its output sums the corrections, and its tally their decrements.
 *
 * @param overlapping whether a tile may change its whole box, or only its core
 */
record TileCorrection(BitSet chosen, boolean overlapping, Fista.Goal goal) implements SummingTask<Tile> {
    private static final Workspace.Slot<Field> POINT = new Workspace.Slot<>(Field::new);
    private static final Workspace.Slot<Field> STEP = new Workspace.Slot<>(Field::new);
    private static final Workspace.Slot<Fista> SOLVER = new Workspace.Slot<>(Fista::new);

    @Override
    public double[] emptyTally() {
        return new double[1];
    }

    @Override
    public void run(Tile tile, Exchange exchange, double[] decrement) {
        Denoising problem = tile.problem();
        if (!chosen.get(tile.number()) || problem.weight() == 0) {
            return;
        }
        Box box = overlapping ? tile.box() : tile.coreWithEdge();
        FreeVariables free = overlapping
                ? FreeVariables.within(tile)
                : new FreeVariables(
                        box,
                        tile.core().width(),
                        tile.core().height(),
                        tile.core().depth());
        Workspace workspace = exchange.workspace();
        Field w = workspace.get(STEP);
        for (int colour = 0; colour < problem.colours(); colour++) {
            Field p = workspace.get(POINT).read(exchange, 0, tile, box, colour, true);
            workspace.get(SOLVER).correct(p, free, problem, goal, w);
            double change = change(p, w);
            if (change <= 0) { // FISTA is not monotone, and has rounding error
                decrement[0] -= change;
                w.addTo(exchange, problem, colour, box);
            }
        }
    }

    /** The mean of div w is 0, so u may be measured from any one of its values, which keeps the sum exact. */
    private static double change(Field p, Field w) {
        double level = p.u[p.at(0)];
        double change = 0;
        for (int i = p.at(0); i < p.size; i++) {
            change += w.u[i] * (p.u[i] - level + w.u[i] / 2);
        }
        return change;
    }

    @Override
    public boolean concerns(BitSet subdomains) {
        return chosen.intersects(subdomains);
    }
}
