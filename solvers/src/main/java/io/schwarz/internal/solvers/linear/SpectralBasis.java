package io.schwarz.internal.solvers.linear;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.direct.Factor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The functions that a subdomain contributes to a spectral coarse space, computed from its matrix alone, after Babuska
 * and Lipton, "Optimal local approximation spaces for generalized finite element methods with application to multiscale
 * problems". Let D be the partition of unity. Among the x that are harmonic on an enlarged subdomain, subspace
 * iteration finds those with the largest ratio of the energy of D x to that of x. The functions are the D x.
 */
public final class SpectralBasis {
    /** The least eigenvalue that is kept. It is small because the outer boundary adds much energy to a rigid motion. */
    private static final double NEEDED = 1e-4;

    /** The eigenvalues decay exponentially, so a few spare vectors and two iterations find the largest. */
    private static final int SPARE = 4;

    private static final int POWERS = 2;

    /** A vector that keeps less than this share of its energy after orthogonalisation is linearly dependent. */
    private static final double DEPENDENT = 1e-22;

    private final SparseRows a;
    private final double[] unity;
    private final Workspace scratch = new Workspace();
    private final Factor neumann;
    private final Factor dirichlet;

    /** For the free rows of a matrix. {@code outermost} is 1 on the outermost layer, where x need not be harmonic. */
    public SpectralBasis(SymmetricMatrix matrix, SparseRows freeRows, int[] outermost, double[] unity) {
        a = freeRows;
        this.unity = unity;
        neumann = matrix.factor(null, new Workspace());
        dirichlet = matrix.factor(outermost, new Workspace());
    }

    /** Returns at most {@code most} functions, each of unit energy. */
    public List<double[]> find(int most, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] diagonal = a.diagonal();
        List<double[]> basis = Stream.generate(() -> Arrays.stream(diagonal)
                        .map(entry -> entry > 0 ? random.nextDouble(-1, 1) / Math.sqrt(entry) : 0)
                        .toArray())
                .limit(most + SPARE)
                .toList();
        double[] eigenvalues = {};
        for (int power = 0; power < POWERS && !basis.isEmpty(); power++) {
            List<double[]> harmonic =
                    orthonormal(basis.stream().map(this::applyOperator).toList());
            if (harmonic.isEmpty()) {
                return harmonic;
            }
            EigenDecomposition ritz = new EigenDecomposition(
                    energies(harmonic.stream().map(this::weighted).toList()));
            eigenvalues = ritz.getRealEigenvalues();
            basis = IntStream.range(0, harmonic.size())
                    .mapToObj(k -> combination(harmonic, ritz.getEigenvector(k).toArray()))
                    .toList();
        }
        List<double[]> functions = new ArrayList<>();
        for (int k = 0; k < Math.min(most, eigenvalues.length) && eigenvalues[k] > NEEDED; k++) {
            functions.add(Dense.combine(1 / Math.sqrt(eigenvalues[k]), weighted(basis.get(k)), 0, unity));
        }
        return functions;
    }

    private double[] weighted(double[] x) {
        double[] product = new double[x.length];
        Arrays.setAll(product, i -> unity[i] * x[i]);
        return product;
    }

    /**
     * Solves for the right-hand side D A D x, and keeps the harmonic part by subtracting the solution that is 0 on the
     * outermost layer.
     */
    private double[] applyOperator(double[] x) {
        double[] free = weighted(a.times(weighted(x)));
        double[] held = free.clone();
        neumann.solve(free, scratch);
        dirichlet.solve(held, scratch);
        double[] difference = Dense.combine(1, free, -1, held);
        return Dense.largest(difference) > 1e-13 * Dense.largest(free) ? difference : new double[x.length];
    }

    /** Orthonormalises in the energy inner product, by two passes of Gram-Schmidt. */
    private List<double[]> orthonormal(List<double[]> vectors) {
        List<double[]> basis = new ArrayList<>();
        List<double[]> products = new ArrayList<>();
        for (double[] x : vectors) {
            double removed = 0;
            for (int k = 0; k < 2 * basis.size(); k++) {
                double part = Dense.dot(products.get(k % basis.size()), x, x.length);
                removed += part * part;
                Kernels.BEST.addScaled(-part, basis.get(k % basis.size()), 0, x, 0, x.length);
            }
            double[] product = a.times(x);
            double energy = Dense.dot(x, product, x.length);
            if (energy > DEPENDENT * removed) {
                basis.add(Dense.combine(1 / Math.sqrt(energy), x, 0, x));
                products.add(Dense.combine(1 / Math.sqrt(energy), product, 0, product));
            }
        }
        return basis;
    }

    private RealMatrix energies(List<double[]> vectors) {
        double[][] products = new double[vectors.size()][vectors.size()];
        for (int j = 0; j < products.length; j++) {
            double[] product = a.times(vectors.get(j));
            for (int k = 0; k <= j; k++) {
                products[j][k] = Dense.dot(product, vectors.get(k), product.length);
                products[k][j] = products[j][k];
            }
        }
        return new Array2DRowRealMatrix(products, false);
    }

    private static double[] combination(List<double[]> vectors, double[] weights) {
        double[] sum = new double[vectors.get(0).length];
        for (int k = 0; k < weights.length; k++) {
            Kernels.BEST.addScaled(weights[k], vectors.get(k), 0, sum, 0, sum.length);
        }
        return sum;
    }
}
