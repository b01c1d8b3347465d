package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import java.util.Arrays;

/** The passes over the tiles' cores, in double precision. The first input is the dual field p, and u = f + div p. */
enum CoreTask implements SummingTask<Tile> {
    /** The tally is |u - f|^2 / 2 + weight TV(u), the duality gap, and the dual energy |u|^2 / 2. */
    GAP(0),
    /** The tally is u . div d and |div d|^2, for the second input d. */
    LINE(0),
    /** The output is the dual energy's gradient, -grad u. */
    GRADIENT(1),
    /** The output has u in the place of p_x, and NaN where there are no data. */
    IMAGE(1);

    private static final Workspace.Slot<Field> POINT = new Workspace.Slot<>(Field::new);
    private static final Workspace.Slot<Field> OTHER = new Workspace.Slot<>(Field::new);

    private final int outputs;

    CoreTask(int outputs) {
        this.outputs = outputs;
    }

    @Override
    public int outputs() {
        return outputs;
    }

    @Override
    public double[] emptyTally() {
        return new double[3];
    }

    @Override
    public void run(Tile tile, Exchange exchange, double[] sums) {
        Box core = tile.core();
        Denoising problem = tile.problem();
        Field other = exchange.workspace().get(OTHER);
        double[][] slopes = new double[3][core.width()];
        for (int colour = 0; colour < problem.colours(); colour++) {
            Field p = exchange.workspace().get(POINT).read(exchange, 0, tile, tile.coreWithEdge(), colour, true);
            if (this == LINE) {
                other.read(exchange, 1, tile, p.box, colour, false);
            }
            double[] own = emptyTally();
            for (int line = 0; line < core.lines(); line++) {
                int y = line % core.height();
                int z = line / core.height();
                int first = p.at(0, y, z);
                int entry = problem.entry(core.x(), core.y() + y, core.z() + z, colour);
                for (int axis = 0; axis < p.axes && this != IMAGE; axis++) {
                    p.slopes(axis, y, z, slopes[axis], core.width());
                }
                switch (this) {
                    case GAP -> addGap(p, first, slopes, problem, own);
                    case LINE -> addLine(other, first, slopes, own);
                    case GRADIENT -> addGradient(exchange, entry, slopes, problem);
                    case IMAGE -> {
                        Arrays.setAll(slopes[0], x -> p.isMissing(first + x) ? Double.NaN : p.u[first + x]);
                        exchange.add(0, entry, slopes[0], 0, core.width());
                    }
                }
            }
            SummingTask.add(sums, own);
        }
    }

    private static void addGap(Field p, int first, double[][] slopes, Denoising problem, double[] sums) {
        double objective = 0;
        double gap = 0;
        double energy = 0;
        for (int x = 0, i = first; x < slopes[0].length; x++, i++) {
            double a = slopes[0][x];
            double b = slopes[1][x];
            double c = slopes[2][x];
            double variation = problem.weight() * Denoising.length(a, b, c, problem.anisotropic());
            double moved = p.divergence(i);
            objective += moved * moved / 2 + variation;
            gap += variation - (p.p[0][i] * a + p.p[1][i] * b + (p.axes == 2 ? 0 : p.p[2][i] * c));
            energy += p.u[i] * p.u[i] / 2;
        }
        sums[0] += objective;
        sums[1] += gap;
        sums[2] += energy;
    }

    /** Summed by parts, as -d . grad u: the terms of u . div d would cancel. */
    private static void addLine(Field d, int first, double[][] slopes, double[] sums) {
        double slope = 0;
        double curvature = 0;
        for (int x = 0, i = first; x < slopes[0].length; x++, i++) {
            slope -= d.p[0][i] * slopes[0][x] + d.p[1][i] * slopes[1][x] + (d.axes == 2 ? 0 : d.p[2][i] * slopes[2][x]);
            curvature += d.u[i] * d.u[i];
        }
        sums[0] += slope;
        sums[1] += curvature;
    }

    private static void addGradient(Exchange exchange, int entry, double[][] slopes, Denoising problem) {
        for (int axis = 0; axis < problem.axes(); axis++) {
            double[] along = slopes[axis];
            Arrays.setAll(along, x -> -along[x]);
            exchange.add(0, entry + axis * problem.width(), along, 0, along.length);
        }
    }
}
