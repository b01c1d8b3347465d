package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.kernel.FistaKernels;
import java.io.Serializable;

/**
 * Restarted FISTA on a box: Algorithm 4 of Park, "Accelerated additive Schwarz methods for convex optimization with
 * adaptive restart". The variables are divided by the weight, the fixed ones are moved into g, and g is centred, so
 * that single precision loses little.
 */
final class Fista {
    private static final int STEPS_PER_CHECK = 10;

    /** A check of the gap first samples one row in this many. */
    private static final int SAMPLED = 8;

    private final FistaArrays.Singles singles = new FistaArrays.Singles();
    private final FistaArrays.Doubles doubles = new FistaArrays.Doubles();
    private double[][] rows = new double[6][0];

    /**
     * How far to solve.
     *
     * @param gap the duality gap to leave at each pixel, or NaN to take all the steps
     */
    record Goal(double gap, int steps, double damping) implements Serializable {}

    /** Writes the correction of p, with its divergence. */
    void correct(Field p, FreeVariables free, Denoising problem, Goal goal, Field w) {
        Box box = p.box;
        double weight = problem.weight();
        if (rows[0].length <= box.width()) {
            rows = new double[rows.length][box.width() + 1];
        }
        double spread = centre(p, free, weight, goal.damping(), w.clear(box));
        double gap = goal.gap() / weight / weight;
        // Rounding leaves a gap of a few units in the last place of p, or of g where that is large.
        double noise = 4 + 0.01 * spread;
        FistaArrays<?> arrays = gap > 2e-7 * noise ? singles : doubles;
        // A small image is finished before the SIMD kernels would have been compiled.
        FistaKernels kernels = problem.size() < 60_000 ? FistaKernels.SCALAR : FistaKernels.BEST;
        arrays.load(w, p, free, problem.anisotropic(), kernels);
        double totalGap = Math.max(gap, 5e-16 * noise) * box.width() * box.height();
        iterate(arrays, free, problem.anisotropic(), totalGap, goal.steps(), p);
        w.clear(box);
        for (int y = 0; y < box.height(); y++) {
            arrays.row(y, rows[0], rows[1]);
            for (int x = 0, i = p.at(0, y); x < box.width(); x++, i++) {
                double a = rows[0][x + 1];
                double b = rows[1][x + 1];
                double square = problem.anisotropic() ? 1 : a * a + b * b;
                double scale = square > 1 ? weight / Math.sqrt(square) : weight;
                w.px[i] = x < free.alongX(y) ? scale * a - p.px[i] : 0;
                w.py[i] = x < free.alongY(y) ? scale * b - p.py[i] : 0;
            }
        }
        w.addDivergence();
    }

    /** Writes the scaled problem: the free part of p, and g as u. Returns the largest size of g. */
    private static double centre(Field p, FreeVariables free, double weight, double damping, Field scaled) {
        Box box = p.box;
        double mean = 0;
        int count = 0;
        for (int y = 0; y < box.height(); y++) {
            for (int x = 0, i = p.at(0, y); x < box.width(); x++, i++) {
                scaled.px[i] = x < free.alongX(y) ? p.px[i] / weight : 0;
                scaled.py[i] = x < free.alongY(y) ? p.py[i] / weight : 0;
                mean += p.u[i];
                count += p.isMissing(i) ? 0 : 1;
            }
        }
        mean /= Math.max(1, count);
        double spread = 0;
        for (int y = 0; y < box.height(); y++) {
            for (int i = p.at(0, y), end = i + box.width(); i < end; i++) {
                scaled.u[i] = p.isMissing(i) ? 0 : (p.u[i] - mean) / (weight * damping) - scaled.divergence(i);
                spread = Math.abs(scaled.u[i]) > spread ? Math.abs(scaled.u[i]) : spread;
            }
        }
        return spread;
    }

    private void iterate(
            FistaArrays<?> arrays, FreeVariables free, boolean anisotropic, double gap, int steps, Field p) {
        double t = 1;
        for (int step = 1, check = STEPS_PER_CHECK; step <= steps; step++) {
            double next = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
            boolean restart = arrays.step((t - 1) / next) > 0;
            t = restart ? 1 : next;
            if (restart) {
                arrays.dropMomentum();
            }
            if (step == check && !Double.isNaN(gap)) {
                check += Math.max(STEPS_PER_CHECK, step / 10);
                if (SAMPLED * gap(arrays, free, anisotropic, p, SAMPLED) <= gap
                        && gap(arrays, free, anisotropic, p, 1) <= gap) {
                    return;
                }
            }
        }
    }

    /** The duality gap, the sum of |grad u| - p . grad u over the free variables, on one row in {@code every}. */
    private double gap(FistaArrays<?> arrays, FreeVariables free, boolean anisotropic, Field p, int every) {
        Box box = p.box;
        double[] px = rows[0];
        double[] py = rows[1];
        double sum = 0;
        for (int y = every / 2; y < box.height(); y += every) {
            double[] u = rows[2 + y % 2];
            double[] below = rows[3 - y % 2];
            if (y == 0 || every > 1) {
                arrays.primalRow(y, u);
            }
            arrays.primalRow(y + 1, below);
            arrays.row(y, px, py);
            int columnsX = free.alongX(y);
            int columnsY = free.alongY(y);
            for (int x = 0; x < box.width(); x++) {
                double a = x < columnsX && p.joins(p.at(x, y), 1) ? u[x + 1] - u[x] : 0;
                double b = x < columnsY && p.joins(p.at(x, y), p.stride) ? below[x] - u[x] : 0;
                sum += (anisotropic ? Math.abs(a) + Math.abs(b) : Math.sqrt(a * a + b * b))
                        - (px[x + 1] * a + py[x + 1] * b);
            }
        }
        return sum;
    }
}
