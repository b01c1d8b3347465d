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

/** The functions that a subdomain gives to a coarse space, from its matrix alone, after Babuska and Lipton, "Optimal local approximation spaces for generalized finite element methods with application to multiscale problems". Among the x that are harmonic on a grown subdomain, they are the D x of most energy for that of x, where D is the partition of unity. */
public final class SpectralBasis {
    /** The share of its energy that a function must keep under D. It is small, since the rim adds much energy to a rigid motion. */
    private static final double NEEDED = 1e-4;

    /** The eigenvalues fall exponentially, so a few spare vectors and two powers find the first ones. */
    private static final int SPARE = 4;

    private static final int POWERS = 2;

    /** A vector that keeps less of its energy beside the others is rounding. */
    private static final double DEPENDENT = 1e-22;

    private final SparseRows a;
    private final double[] unity;
    private final Workspace scratch = new Workspace();
    private final Factor whole;
    private final Factor inner;

    /** For the free rows of a matrix. The {@code rim} is 1 on the outermost layer, where x need not be harmonic. */
    public SpectralBasis(SymmetricMatrix matrix, SparseRows freeRows, int[] rim, double[] unity) {
        a = freeRows;
        this.unity = unity;
        whole = matrix.factor(null, new Workspace());
        inner = matrix.factor(rim, new Workspace());
    }

    /** At most so many, each of unit energy. */
    public List<double[]> find(int most, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] diagonal = a.diagonal();
        List<double[]> basis = Stream.generate(() -> Arrays.stream(diagonal)
                        .map(entry -> entry > 0 ? random.nextDouble(-1, 1) / Math.sqrt(entry) : 0)
                        .toArray())
                .limit(most + SPARE)
                .toList();
        double[] shares = {};
        for (int power = 0; power < POWERS && !basis.isEmpty(); power++) {
            List<double[]> harmonic =
                    orthonormal(basis.stream().map(this::harmonicResponse).toList());
            if (harmonic.isEmpty()) {
                return harmonic;
            }
            EigenDecomposition ritz = new EigenDecomposition(
                    energies(harmonic.stream().map(this::cut).toList()));
            shares = ritz.getRealEigenvalues();
            basis = IntStream.range(0, harmonic.size())
                    .mapToObj(k -> combination(harmonic, ritz.getEigenvector(k).toArray()))
                    .toList();
        }
        List<double[]> functions = new ArrayList<>();
        for (int k = 0; k < Math.min(most, shares.length) && shares[k] > NEEDED; k++) {
            functions.add(Dense.combine(1 / Math.sqrt(shares[k]), cut(basis.get(k)), 0, unity));
        }
        return functions;
    }

    private double[] cut(double[] x) {
        double[] product = new double[x.length];
        Arrays.setAll(product, i -> unity[i] * x[i]);
        return product;
    }

    /** The harmonic part of the answer to the force D A D x: what is left of it beside the answer with the rim held. */
    private double[] harmonicResponse(double[] x) {
        double[] free = cut(a.times(cut(x)));
        double[] held = free.clone();
        whole.solve(free, scratch);
        inner.solve(held, scratch);
        double[] difference = Dense.combine(1, free, -1, held);
        return Dense.largest(difference) > 1e-13 * Dense.largest(free) ? difference : new double[x.length];
    }

    /** In energy, by Gram and Schmidt, twice. */
    private List<double[]> orthonormal(List<double[]> vectors) {
        List<double[]> basis = new ArrayList<>();
        List<double[]> forces = new ArrayList<>();
        for (double[] x : vectors) {
            double removed = 0;
            for (int k = 0; k < 2 * basis.size(); k++) {
                double part = Dense.dot(forces.get(k % basis.size()), x, x.length);
                removed += part * part;
                Kernels.BEST.addScaled(-part, basis.get(k % basis.size()), 0, x, 0, x.length);
            }
            double[] force = a.times(x);
            double energy = Dense.dot(x, force, x.length);
            if (energy > DEPENDENT * removed) {
                basis.add(Dense.combine(1 / Math.sqrt(energy), x, 0, x));
                forces.add(Dense.combine(1 / Math.sqrt(energy), force, 0, force));
            }
        }
        return basis;
    }

    private RealMatrix energies(List<double[]> vectors) {
        double[][] products = new double[vectors.size()][vectors.size()];
        for (int j = 0; j < products.length; j++) {
            double[] force = a.times(vectors.get(j));
            for (int k = 0; k <= j; k++) {
                products[j][k] = Dense.dot(force, vectors.get(k), force.length);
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
