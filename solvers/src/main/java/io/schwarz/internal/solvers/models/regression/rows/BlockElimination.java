package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.dense.DenseMatrix;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Solves a linear system on summed {@link GramMatrices}. The levels of their category have a diagonal block D, so they are
 * eliminated first. That leaves the Schur complement A - C' inverse(D) C, which is as small as the other features are few.
 */
public final class BlockElimination {
    private static final int CHUNK = 256;

    /** What is added to the diagonal entry of a coefficient, given its place among all coefficients and that entry. */
    public interface Ridge {
        double at(int place, double curvature);
    }

    private BlockElimination() {}

    /**
     * The solution, for a right side over all coefficients. It is 0 for those that are held, or are not in the matrices.
     *
     * @param sums the matrices stand at their end
     */
    public static double[] solve(GramMatrices grams, double[] sums, Ridge ridge, double[] right, IntPredicate held) {
        int outputs = grams.outputs();
        int size = (grams.features().length + 1) * outputs;
        int[] places = IntStream.range(0, size)
                .map(i -> i < size - outputs
                        ? grams.features()[i / outputs] * outputs + i % outputs
                        : right.length - size + i)
                .toArray();
        double[][] h = grams.hessian(sums, size / outputs);
        double[] x = Dense.pick(right, places);
        double[] solution = new double[right.length];
        Levels levels = grams.levels();
        double[] pivots = new double[levels.count()];
        int first = sums.length - grams.length();
        for (int l = 0; l < pivots.length; l++) {
            int at = first + grams.placeOfLevel(l);
            int place = levels.first() + l;
            pivots[l] =
                    held.test(place) ? Double.POSITIVE_INFINITY : sums[at + size] + ridge.at(place, sums[at + size]);
            DesignMatrix.addScaled(-right[place] / pivots[l], sums, at, x, 0, size);
        }
        DenseMatrix eliminated = eliminated(grams, sums, pivots);
        BitSet left = new BitSet();
        for (int a = 0; a < size; a++) {
            left.set(a, held.test(places[a]));
            h[a][a] += ridge.at(places[a], h[a][a]);
        }
        DenseMatrix.of(size, (row, column) -> h[column][row] - eliminated.get(row, column))
                .solve(x, left, new Workspace());
        for (int a = 0; a < size; a++) {
            solution[places[a]] = x[a];
        }
        for (int l = 0; l < pivots.length; l++) {
            double rest = right[levels.first() + l];
            for (int a = 0, at = first + grams.placeOfLevel(l); a < size; a++) {
                rest -= sums[at + a] * x[a];
            }
            solution[levels.first() + l] = rest / pivots[l];
        }
        return solution;
    }

    /** C' inverse(D) C, for these entries of D. An infinite one leaves its level out. */
    public static DenseMatrix eliminated(GramMatrices grams, double[] sums, double[] pivots) {
        int size = (grams.features().length + 1) * grams.outputs();
        DenseMatrix product = new DenseMatrix(size);
        Workspace workspace = new Workspace();
        double[] chunk = new double[pivots.length == 0 ? 0 : (CHUNK + 1) * size + Kernels.GRAM_TILE];
        for (int l = 0; l < pivots.length; l++) {
            double scale = 1 / Math.sqrt(pivots[l]);
            for (int a = 0, at = sums.length - grams.length() + grams.placeOfLevel(l); a < size; a++) {
                chunk[l % CHUNK * size + a] = scale * sums[at + a];
            }
            if (l % CHUNK == CHUNK - 1 || l == pivots.length - 1) {
                product.addOuterProducts(chunk, l % CHUNK + 1, workspace);
            }
        }
        return product;
    }
}
