package io.schwarz.internal.solvers.schwarz.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GalerkinTest {
    /** Few functions take a dense product or a table, and many a sparse one. The last has 10^10 dense entries. */
    @ParameterizedTest
    @CsvSource({"60, 5, false", "60, 5, true", "900, 300, false", "900, 300, true", "200000, 50000, true"})
    void entriesAreThoseOfTheTripleProduct(int size, int width, boolean masked) {
        Random random = new Random(size);
        Numbering edges = new Numbering();
        Triplets hats = new Triplets();
        for (int i = 0; i < size; i++) {
            edges.add(Sparsity.edge(i, (i + 1 + random.nextInt(9)) % size));
            hats.add(i, i % width, random.nextDouble());
            hats.add(i, random.nextInt(width), random.nextDouble());
        }
        SymmetricMatrix h = new SymmetricMatrix(new Sparsity(size, size, edges));
        Arrays.setAll(h.coupling(), e -> random.nextDouble());
        SparseRows p = hats.toRows(size);
        double[] mask = random.ints(size, masked ? 0 : 1, 2).asDoubleStream().toArray();
        double[] x = random.doubles(width).toArray();

        double[] fine = p.times(x);
        double[] force = new double[size];
        Arrays.setAll(fine, i -> mask[i] * fine[i]);
        h.multiply(fine, force);
        Arrays.setAll(force, i -> mask[i] * force[i]);

        Galerkin galerkin = new Galerkin(h.sparsity(), p, width);
        galerkin.tabulate();
        DoubleList entries = new DoubleList();
        galerkin.append(h, mask, entries, new Workspace());
        double[] product = new double[width];
        for (int k = 0; k < entries.size(); k++) {
            int a = galerkin.low[k];
            int b = galerkin.high[k];
            product[a] += entries.get(k) * x[b];
            product[b] += a == b ? 0 : entries.get(k) * x[a];
        }
        assertArrayEquals(p.transposed(width).times(force), product, 1e-10);
    }
}
