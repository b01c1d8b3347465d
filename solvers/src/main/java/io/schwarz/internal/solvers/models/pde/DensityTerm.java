package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.formula.Tape;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import java.util.Arrays;

/**
 * The integral over a patch of a density W(x, u, grad u) that the user typed, evaluated in batches of cells. The
 * position is the cell's centroid. A density that reads u is averaged over the values of u at the cell's corners, so a
 * term in u alone gets the vertex rule, as a potential does.
 */
final class DensityTerm implements GradientTerm {
    private static final Workspace.Slot<SymmetricMatrix> HESSIAN = SymmetricMatrix.slot();
    private static final Workspace.Slot<double[][]> COLUMNS = new Workspace.Slot<>(() -> new double[16][Tape.BATCH]);

    private final Simplices cells;
    private final double[] basisGradients;
    private final double[] weights;
    private final double[][] centroids;
    private final Integrand density;
    private final double typicalSlope;
    private final double typicalCurvature;
    private final double typicalHeight;
    private final double typicalReaction;
    private final double level;
    private final int dimension;
    private final int width;

    /** The number of quadrature points in a cell, which share its weight evenly. */
    private final int points;

    /** The centroids go axis by axis, and are left out if the density does not read them. */
    DensityTerm(
            Simplices cells,
            double[] basisGradients,
            double[] weights,
            double[][] centroids,
            Integrand density,
            DataScales scales,
            double level) {
        this.cells = cells;
        this.basisGradients = basisGradients;
        this.points = density.readsU() ? cells.dimension + 1 : 1;
        this.weights = points == 1
                ? weights
                : Arrays.stream(weights).map(weight -> weight / points).toArray();
        this.centroids = centroids;
        this.density = density;
        this.typicalSlope = scales.slope();
        this.typicalCurvature = scales.curvature();
        this.dimension = cells.dimension;
        this.width = density.components;
        this.typicalHeight = scales.height();
        this.typicalReaction = scales.reaction();
        this.level = level;
    }

    @Override
    public boolean isQuadratic() {
        return false;
    }

    @Override
    public Sparsity sparsity() {
        return cells.sparsity;
    }

    /** Writes one component of t grad u on a batch of cells. {@link Simplices#basisGradients} gives the layout. */
    private void slopes(double[] u, double t, int component, int from, int count, double[] slopes) {
        int[] n = cells.corners;
        for (int i = 0; i < count; i++) {
            int c = (dimension + 1) * (from + i);
            int h = dimension * (width * (from + i) + component);
            double sum = basisGradients[h] * (u[n[c + 1]] - u[n[c]]) + basisGradients[h + 1] * (u[n[c + 2]] - u[n[c]]);
            slopes[i] = t * (dimension == 2 ? sum : sum + basisGradients[h + 2] * (u[n[c + 3]] - u[n[c]]));
        }
    }

    /** Writes offset + t u at one corner of each cell of a batch, if the density reads u. */
    private void heights(double offset, double[] u, double t, int corner, int from, int count, double[] heights) {
        for (int i = 0; i < count && density.readsU(); i++) {
            heights[i] = offset + t * u[cells.corners[(dimension + 1) * (from + i) + corner]];
        }
    }

    /** Fills a tape's inputs other than u, and returns the size of the batch. */
    private int load(Tape tape, double[] u, int from) {
        int count = Math.min(Tape.BATCH, weights.length - from);
        Integrand.place(tape, centroids, from, count);
        for (int k = 0; k < width; k++) {
            slopes(u, 1, k, from, count, tape.input(density.slope + k));
        }
        return count;
    }

    private void requireBoundedHeights(double[] u) {
        for (int i = 0; i < cells.sparsity.size() && density.readsU(); i++) {
            Integrand.requireBounded(Math.abs(u[i]), typicalHeight);
        }
    }

    @Override
    public void addValue(double[] u, CompensatedSum sum) {
        requireBoundedHeights(u);
        for (int from = 0; from < weights.length; from += Tape.BATCH) {
            int count = load(density.value, u, from);
            for (int corner = 0; corner < points; corner++) {
                heights(level, u, 1, corner, from, count, density.value.input(density.height));
                density.value.evaluate(count);
                for (int i = 0; i < count; i++) {
                    Integrand.requireBounded(
                            Math.abs(density.value.input(density.slope)[i])
                                    + Math.abs(density.value.input(density.slope + 1)[i]),
                            typicalSlope);
                    sum.add(weights[from + i] * density.finiteValue(i));
                }
            }
        }
    }

    @Override
    public double change(double[] u, double[] d, double t, Workspace workspace) {
        double sum = 0;
        for (int from = 0; from < weights.length; from += Tape.BATCH) {
            int count = load(density.value, u, from);
            for (int k = 0; k < width; k++) {
                slopes(d, t, k, from, count, density.value.inputChange(density.slope + k));
            }
            for (int corner = 0; corner < points; corner++) {
                heights(level, u, 1, corner, from, count, density.value.input(density.height));
                heights(0, d, t, corner, from, count, density.value.inputChange(density.height));
                double[] changes = density.value.change(count);
                for (int i = 0; i < count; i++) {
                    sum += weights[from + i] * changes[i];
                }
            }
        }
        return sum;
    }

    @Override
    public SymmetricMatrix linearise(double[] u, double damping, double[] gradient, Workspace workspace) {
        int size = cells.sparsity.size();
        SymmetricMatrix hessian = workspace.get(HESSIAN).reset(cells.sparsity);
        Arrays.fill(gradient, 0, size, 0);
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            least = u[i] < least ? u[i] : least;
            most = u[i] > most ? u[i] : most;
        }
        double range = size == 0 ? 0 : most - least;
        Integrand.requireBounded(range / Math.max(cells.diameter, 1e-300), typicalSlope);
        double flat =
                range == 0 && most == 0 ? typicalSlope / 2 : (1e-8 * range + 1e-14 * Math.abs(most)) / cells.diameter;
        double floor = (range == 0 ? 1 : damping) * typicalCurvature;
        double[][] columns = workspace.get(COLUMNS);
        gather(columns);
        requireBoundedHeights(u);
        for (int from = 0; from < weights.length; from += Tape.BATCH) {
            for (int corner = 0; corner < points; corner++) {
                int count = load(density.derivatives, u, from);
                heights(level, u, 1, corner, from, count, density.derivatives.input(density.height));
                density.derivatives.evaluate(count);
                addGradient(columns, from, count, gradient);
                if (density.readsU()) {
                    addReactions(corner, from, count, gradient);
                }
                if (liftFlatSlopes(flat, count)) {
                    density.derivatives.evaluate(count);
                }
                addCouplings(columns, from, count, floor, Math.sqrt(damping), hessian.coupling());
                if (density.readsU()) {
                    addHeightTerms(columns, corner, from, count, damping, hessian);
                }
            }
        }
        return hessian;
    }

    /**
     * Points columns 0 to 2 at grad u, 3 to 5 at the flux, and 6 to 11 at the Hessian of W in grad u. Column 12 is scratch, and
     * column 15 stays 0 for the components that a plane domain lacks.
     */
    private void gather(double[][] columns) {
        for (int k = 0; k < 3; k++) {
            columns[k] = k < width ? density.derivatives.input(density.slope + k) : columns[15];
            columns[3 + k] = k < width ? density.derivative(density.slope + k) : columns[15];
            for (int j = 0; j <= k; j++) {
                columns[6 + k * (k + 1) / 2 + j] =
                        k < width ? density.second(density.slope + k, density.slope + j) : columns[15];
            }
        }
    }

    /** A flux such as g / |g|^(1/2) is 0 / 0 where the slope is 0, and its limit there is 0. */
    private void addGradient(double[][] columns, int from, int count, double[] gradient) {
        int[] n = cells.corners;
        for (int k = 0; k < width; k++) {
            double[] fluxes = columns[3 + k];
            for (int i = 0; i < count; i++) {
                double flux = Double.isNaN(fluxes[i]) ? 0 : weights[from + i] * fluxes[i];
                int c = (dimension + 1) * (from + i);
                int h = dimension * (width * (from + i) + k);
                double third = dimension == 2 ? 0 : flux * basisGradients[h + 2];
                gradient[n[c]] -= flux * (basisGradients[h] + basisGradients[h + 1]) + third;
                gradient[n[c + 1]] += flux * basisGradients[h];
                gradient[n[c + 2]] += flux * basisGradients[h + 1];
                gradient[n[c + dimension]] += third;
            }
        }
    }

    /** Adds dW/du to the gradient at one corner of each cell. */
    private void addReactions(int corner, int from, int count, double[] gradient) {
        double[] reactions = density.derivative(density.height);
        for (int i = 0; i < count; i++) {
            gradient[cells.corners[(dimension + 1) * (from + i) + corner]] +=
                    Double.isNaN(reactions[i]) ? 0 : weights[from + i] * reactions[i];
        }
    }

    /**
     * Adds the second derivatives that involve u at one corner c of each cell. With the mixed derivatives m and the hat
     * functions phi, they are W_uu e_c e_c' + e_c q' + q e_c', where q_j = m . grad phi_j. The q_j sum to 0, so the row
     * sums are W_uu e_c + q. Where the Hessian of W is not finite, a typical diagonal one stands in for it.
     */
    private void addHeightTerms(
            double[][] m, int corner, int from, int count, double damping, SymmetricMatrix hessian) {
        double[] seconds = density.second(density.height, density.height);
        double[] excess = hessian.excess();
        double[] q = m[12];
        for (int i = 0; i < count; i++) {
            density.requireConvex(i);
            int cell = from + i;
            int c = (dimension + 1) * cell;
            excess[cells.corners[c + corner]] += weights[cell]
                    * (Double.isFinite(seconds[i])
                            ? Math.max(0, seconds[i]) + damping * typicalReaction
                            : typicalReaction);
            Arrays.fill(q, 0, dimension + 1, 0);
            for (int k = 0; k < width; k++) {
                double mixed = weights[cell] * density.second(density.slope + k, density.height)[i];
                for (int j = 0; j < dimension; j++) {
                    double part = mixed * basisGradients[dimension * (width * cell + k) + j];
                    q[j + 1] += part;
                    q[0] -= part;
                }
            }
            if (!Double.isFinite(q[0] + seconds[i] + m[6][i] + m[8][i] + m[11][i])) {
                continue;
            }
            for (int j = 0; j <= dimension; j++) {
                excess[cells.corners[c + j]] += q[j];
                if (j != corner) {
                    int later = Math.max(j, corner);
                    int edge = dimension * (dimension + 1) / 2 * cell + later * (later - 1) / 2 + Math.min(j, corner);
                    hessian.coupling()[cells.edges[edge]] -= q[j];
                }
            }
        }
    }

    /**
     * The Hessian may be 0 or unbounded where a slope is 0, so it is evaluated a little way off. Returns whether any
     * slope was moved.
     */
    private boolean liftFlatSlopes(double flat, int count) {
        boolean lifted = false;
        for (int k = 0; k < width; k++) {
            double[] slopes = density.derivatives.input(density.slope + k);
            for (int i = 0; i < count; i++) {
                if (Math.abs(slopes[i]) < flat) {
                    slopes[i] = flat;
                    lifted = true;
                }
            }
        }
        return lifted;
    }

    /**
     * Damping raises a Hessian whose trace is below the floor. It also moves the curvature along grad u towards that of
     * the secant, which gives Kacanov's iteration.
     */
    private void addCouplings(double[][] m, int from, int count, double floor, double caution, double[] coupling) {
        for (int i = 0; i < count; i++) {
            double gx = m[0][i];
            double gy = m[1][i];
            double gz = m[2][i];
            double xx = m[6][i];
            double xy = m[7][i];
            double yy = m[8][i];
            double xz = m[9][i];
            double yz = m[10][i];
            double zz = m[11][i];
            double trace = xx + yy + zz;
            if (xx < 0 || yy < 0 || zz < 0 || xy * xy > xx * yy || xz * xz > xx * zz || yz * yz > yy * zz) {
                density.requireConvex(i);
            }
            double square = gx * gx + gy * gy + gz * gz;
            double secant = m[3][i] * gx + m[4][i] * gy + m[5][i] * gz;
            double tangent = gx * (xx * gx + 2 * (xy * gy + xz * gz)) + gy * (yy * gy + 2 * yz * gz) + zz * gz * gz;
            double lack = (secant < trace * square ? secant : trace * square) - tangent;
            double along = lack > 0 ? caution * lack / (square * square) : 0;
            double across = (trace < floor ? floor - trace : 0) + 1e-12 * trace;
            double[] h = m[12];
            h[0] = xx + across + along * gx * gx;
            h[1] = xy + along * gx * gy;
            h[2] = yy + across + along * gy * gy;
            h[3] = xz + along * gx * gz;
            h[4] = yz + along * gy * gz;
            h[5] = zz + across + along * gz * gz;
            if (!Double.isFinite(h[0] + h[2] + h[5])) {
                Arrays.fill(h, 0, 6, 0);
                h[0] = typicalCurvature;
                h[2] = typicalCurvature;
                h[5] = typicalCurvature;
            }
            addCell(from + i, h, coupling);
        }
    }

    private void addCell(int cell, double[] h, double[] coupling) {
        int at = dimension * width * cell;
        int e = dimension * (dimension + 1) / 2 * cell;
        for (int b = 0; b < dimension; b++) {
            double x = basisGradients[at + b];
            double y = basisGradients[at + dimension + b];
            double z = width == 2 ? 0 : basisGradients[at + 2 * dimension + b];
            double fx = weights[cell] * (h[0] * x + h[1] * y + h[3] * z);
            double fy = weights[cell] * (h[1] * x + h[2] * y + h[4] * z);
            double fz = weights[cell] * (h[3] * x + h[4] * y + h[5] * z);
            double sum = 0;
            for (int a = 0; a < dimension; a++) {
                double entry = fx * basisGradients[at + a]
                        + fy * basisGradients[at + dimension + a]
                        + (width == 2 ? 0 : fz * basisGradients[at + 2 * dimension + a]);
                sum += entry;
                if (a < b) {
                    coupling[cells.edges[e + 1 + a]] -= entry;
                }
            }
            coupling[cells.edges[e]] += sum;
            e += b + 1;
        }
    }
}
