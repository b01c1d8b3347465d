package io.schwarz.internal.solvers.schwarz.newton;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectedNewtonTest {
    private static final int SIZE = 40;

    /** The sparse and the dense solver take different paths to the one minimiser, which meets the KKT conditions. */
    @ParameterizedTest
    @CsvSource({"0.3, 0", "Infinity, 0.5", "0.3, 0.5", "0.01, 2"})
    void agreesWithCoordinateDescent(double radius, double weight) {
        Random random = new Random(1);
        Numbering edges = new Numbering();
        for (int e = 0; e < 3 * SIZE; e++) {
            int a = random.nextInt(SIZE - 1);
            edges.add(Sparsity.edge(a, random.nextInt(a + 1, SIZE)));
        }
        SymmetricMatrix h = new SymmetricMatrix(new Sparsity(SIZE, SIZE, edges));
        Arrays.setAll(h.coupling(), e -> random.nextDouble());
        Arrays.fill(h.excess(), 0.05);
        double[][] dense = new double[SIZE][SIZE];
        IntStream.range(0, SIZE).forEach(i -> h.rows().addRow(i, 1, dense[i], 0));
        Bounds bounds = new Bounds(filled(-radius), filled(radius), weight == 0 ? new double[0] : filled(weight));
        double[] x = bounds.project(random.doubles(SIZE, -1, 1).toArray());
        double[] g = random.doubles(SIZE, -2, 2).toArray();
        double[] withKinks = new double[SIZE];
        Arrays.setAll(withKinks, i -> g[i] + weight * Math.signum(x[i]));

        double[] d = new double[SIZE];
        ProjectedNewton.minimise(h, withKinks, x, bounds, d, new Workspace());

        double[] found = Dense.combine(1, x, 1, d);
        assertArrayEquals(new DenseQuadratic(dense, g, x, bounds).minimiser(point -> {}), found, 1e-9);
        for (int i = 0; i < SIZE; i++) {
            double slope = g[i] + Dense.dot(dense[i], d, SIZE) + weight * Math.signum(found[i]);
            assertEquals(found[i], bounds.minimum(i, found[i], slope, dense[i][i]), 1e-9);
        }
    }

    private static double[] filled(double value) {
        return DoubleStream.generate(() -> value).limit(SIZE).toArray();
    }
}
