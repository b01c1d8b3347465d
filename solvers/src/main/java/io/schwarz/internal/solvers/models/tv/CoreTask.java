package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;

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
        Field other = exchange.workspace().get(OTHER);
        for (int colour = 0; colour < tile.problem().colours(); colour++) {
            Field p = exchange.workspace().get(POINT).read(exchange, 0, tile, tile.coreWithEdge(), colour, true);
            switch (this) {
                case GAP -> addGap(p, core, tile.problem(), sums);
                case LINE -> addLine(p, other.read(exchange, 1, tile, p.box, colour, false), core, sums);
                case GRADIENT ->
                    gradient(p, other.clear(p.box))
                            .addTo(exchange, 0, tile.problem(), colour, core.width(), core.height());
                case IMAGE -> {
                    for (int i = 0; p.hasMissing && i < p.stride * (p.box.height() + 1); i++) {
                        p.u[i] = p.missing[i] ? Double.NaN : p.u[i];
                    }
                    for (int y = 0; y < core.height(); y++) {
                        exchange.add(
                                0, tile.problem().entry(core.x(), core.y() + y, colour), p.u, p.at(0, y), core.width());
                    }
                }
            }
        }
    }

    private static void addGap(Field p, Box core, Denoising problem, double[] sums) {
        double[] own = new double[sums.length];
        for (int y = 0; y < core.height(); y++) {
            double objective = 0;
            double gap = 0;
            double energy = 0;
            for (int x = 0, i = p.at(0, y); x < core.width(); x++, i++) {
                double a = p.slopeX(x, i);
                double b = p.slopeY(y, i);
                double variation = problem.weight()
                        * (problem.anisotropic() ? Math.abs(a) + Math.abs(b) : Math.sqrt(a * a + b * b));
                double moved = p.divergence(i);
                objective += moved * moved / 2 + variation;
                gap += variation - (p.px[i] * a + p.py[i] * b);
                energy += p.u[i] * p.u[i] / 2;
            }
            own[0] += objective;
            own[1] += gap;
            own[2] += energy;
        }
        SummingTask.add(sums, own);
    }

    /** Summed by parts, as -d . grad u: the terms of u . div d would cancel. */
    private static void addLine(Field p, Field d, Box core, double[] sums) {
        for (int y = 0; y < core.height(); y++) {
            double slope = 0;
            double curvature = 0;
            for (int x = 0, i = p.at(0, y); x < core.width(); x++, i++) {
                slope -= d.px[i] * p.slopeX(x, i) + d.py[i] * p.slopeY(y, i);
                curvature += d.u[i] * d.u[i];
            }
            sums[0] += slope;
            sums[1] += curvature;
        }
    }

    private static Field gradient(Field p, Field gradient) {
        for (int y = 0; y < p.box.height(); y++) {
            for (int x = 0, i = p.at(0, y); x < p.box.width(); x++, i++) {
                gradient.px[i] = -p.slopeX(x, i);
                gradient.py[i] = -p.slopeY(y, i);
            }
        }
        return gradient;
    }
}
