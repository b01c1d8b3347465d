package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.kernel.FistaKernels;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Restarted FISTA on a box: Algorithm 4 of Park, "Accelerated additive Schwarz methods for convex optimization with
 * adaptive restart". The variables are divided by the weight, the fixed ones are moved into g, and g is centred, so
 * that single precision loses little.
 */
final class Fista {
    private static final int STEPS_PER_CHECK = 10;

    /** A check of the gap first samples one line in this many. */
    private static final int SAMPLED = 7;

    private final FistaArrays.Singles singles = new FistaArrays.Singles();
    private final FistaArrays.Doubles doubles = new FistaArrays.Doubles();

    /** A row of p and one of grad u for each axis, and a row of u. */
    private double[][] duals = new double[3][0];

    private double[][] slopes = duals;
    private double[] primal = {};

    /**
     * How far to solve.
     *
     * @param gap the duality gap to leave at each voxel, or NaN to take all the steps
     */
    record Goal(double gap, int steps, double damping) implements Serializable {}

    /** Writes the correction of p, with its divergence. */
    void correct(Field p, FreeVariables free, Denoising problem, Goal goal, Field w) {
        Box box = p.box;
        double weight = problem.weight();
        if (primal.length <= box.width()) {
            duals = new double[3][box.width()];
            slopes = new double[3][box.width()];
            primal = new double[box.width() + 1];
        }
        double spread = centre(p, free, weight, goal.damping(), w.clear(box, problem));
        double gap = goal.gap() / weight / weight;
        // Rounding leaves a gap of a few units in the last place of p, or of g where that is large.
        double noise = 4 + 0.01 * spread;
        FistaArrays<?> arrays = gap > 1.5e-7 * noise ? singles : doubles;
        // A small image is finished before the SIMD kernels would have been compiled.
        FistaKernels kernels = problem.size() < 60_000 ? FistaKernels.SCALAR : FistaKernels.BEST;
        arrays.load(w, p, free, problem, kernels);
        iterate(arrays, free, problem, Math.max(gap, 5e-16 * noise) * box.width() * box.lines(), goal.steps(), p);
        w.clear(box, problem);
        for (int line = 0; line < box.lines(); line++) {
            writeCorrection(arrays, line, p, free, problem, w);
        }
        w.addDivergence();
    }

    /** Single precision may leave p just outside its ball, so it is projected once more. */
    private void writeCorrection(
            FistaArrays<?> arrays, int line, Field p, FreeVariables free, Denoising problem, Field w) {
        int y = line % p.box.height();
        int z = line / p.box.height();
        for (int axis = 0; axis < p.axes; axis++) {
            arrays.row(axis, y, z, duals[axis]);
        }
        double[] scales = primal;
        for (int x = 0; x < p.box.width(); x++) {
            double square = problem.anisotropic()
                    ? 1
                    : duals[0][x] * duals[0][x] + duals[1][x] * duals[1][x] + duals[2][x] * duals[2][x];
            scales[x] = square > 1 ? problem.weight() / Math.sqrt(square) : problem.weight();
        }
        for (int axis = 0; axis < p.axes; axis++) {
            for (int x = 0, i = p.at(line), columns = free.along(axis, y, z); x < columns; x++, i++) {
                w.p[axis][i] = scales[x] * duals[axis][x] - p.p[axis][i];
            }
        }
    }

    /** Writes the scaled problem: the free part of p, and g as u. Returns the largest size of g. */
    private static double centre(Field p, FreeVariables free, double weight, double damping, Field scaled) {
        Box box = p.box;
        double mean = 0;
        int count = 0;
        for (int line = 0; line < box.lines(); line++) {
            int first = p.at(line);
            for (int axis = 0; axis < p.axes; axis++) {
                for (int i = first, end = i + free.along(axis, line % box.height(), line / box.height());
                        i < end;
                        i++) {
                    scaled.p[axis][i] = p.p[axis][i] / weight;
                }
            }
            for (int i = first; i < first + box.width(); i++) {
                mean += p.u[i];
                count += p.isMissing(i) ? 0 : 1;
            }
        }
        mean /= Math.max(1, count);
        double spread = 0;
        for (int line = 0; line < box.lines(); line++) {
            for (int i = p.at(line), end = i + box.width(); i < end; i++) {
                scaled.u[i] = p.isMissing(i) ? 0 : (p.u[i] - mean) / (weight * damping) - scaled.divergence(i);
                spread = Math.abs(scaled.u[i]) > spread ? Math.abs(scaled.u[i]) : spread;
            }
        }
        return spread;
    }

    private void iterate(FistaArrays<?> arrays, FreeVariables free, Denoising problem, double gap, int steps, Field p) {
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
                if (SAMPLED * gap(arrays, free, problem, p, SAMPLED) <= gap
                        && gap(arrays, free, problem, p, 1) <= gap) {
                    return;
                }
            }
        }
    }

    /** The duality gap, the sum of |grad u| - p . grad u over the free variables, on one line in {@code every}. */
    private double gap(FistaArrays<?> arrays, FreeVariables free, Denoising problem, Field p, int every) {
        Box box = p.box;
        double sum = 0;
        for (int line = every / 2; line < box.lines(); line += every) {
            int y = line % box.height();
            int z = line / box.height();
            arrays.primalRow(y, z, primal);
            for (int axis = 0; axis < p.axes; axis++) {
                double[] along = slopes[axis];
                if (axis == 0) {
                    System.arraycopy(primal, 1, along, 0, box.width());
                } else {
                    arrays.primalRow(axis == 1 ? y + 1 : y, axis == 2 ? z + 1 : z, along);
                }
                arrays.row(axis, y, z, duals[axis]);
                double scale = problem.stack().scale(axis);
                int columns = free.along(axis, y, z);
                for (int x = 0, i = p.at(line); x < columns; x++, i++) {
                    along[x] = p.joins(i, axis) ? scale * (along[x] - primal[x]) : 0;
                }
                Arrays.fill(along, columns, box.width(), 0);
            }
            for (int x = 0; x < box.width(); x++) {
                double a = slopes[0][x];
                double b = slopes[1][x];
                double c = slopes[2][x];
                sum += Denoising.length(a, b, c, problem.anisotropic())
                        - (duals[0][x] * a + duals[1][x] * b + duals[2][x] * c);
            }
        }
        return sum;
    }
}
