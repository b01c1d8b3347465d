package io.schwarz.internal.solvers.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymmetricMatrixTest {
    /** Short edges give a band, and long ones supernodes. */
    @ParameterizedTest
    @CsvSource({"1, 1", "30, 3", "400, 25", "700, 700", "3000, 150"})
    void solvingUndoesMultiplying(int free, int span) {
        Random random = new Random(free);
        int size = free + 3;
        Numbering edges = new Numbering();
        for (int e = 0; e < 3 * size; e++) {
            int a = random.nextInt(size - 1);
            edges.add(Sparsity.edge(a, Math.min(size - 1, a + 1 + random.nextInt(span))));
        }
        SymmetricMatrix matrix = new SymmetricMatrix(new Sparsity(size, free, edges));
        Arrays.setAll(matrix.coupling(), e -> Math.pow(10, 3 * random.nextDouble()));
        Arrays.fill(matrix.excess(), 0.1);
        Workspace workspace = new Workspace();
        for (int[] held :
                Arrays.asList(null, random.ints(free, 0, 4).map(r -> r / 3).toArray())) {
            double[] x = new double[size];
            Arrays.setAll(x, i -> i >= free || (held != null && held[i] != 0) ? 0 : random.nextGaussian());
            double[] b = new double[size];
            matrix.multiply(x, b);
            Arrays.setAll(b, i -> x[i] == 0 ? 0 : b[i]);
            matrix.factor(held, workspace).solve(b, workspace);
            assertArrayEquals(x, b, 1e-9);
        }
    }

    @ParameterizedTest
    @CsvSource({"1", "4", "11"})
    void sweepsGainNearlyAllThatAFactorDoes(int side) {
        Random random = new Random(side);
        int free = side * side * side;
        Numbering edges = new Numbering();
        for (int i = 0; i < free; i++) {
            for (int stride : new int[] {1, side, side * side}) {
                edges.add(Sparsity.edge(i, i / stride % side == side - 1 ? free : i + stride));
            }
        }
        SymmetricMatrix matrix = new SymmetricMatrix(new Sparsity(free + 1, free, edges));
        Arrays.setAll(matrix.coupling(), e -> 1e-9 * (0.2 + random.nextDouble()));
        Workspace workspace = new Workspace();
        double[] g = random.doubles(free, -1, 2).toArray();
        double[] exact = g.clone();
        matrix.factor(workspace).solve(exact, workspace);
        double[] d = new double[free + 1];
        assertTrue(matrix.descend(g, d, workspace));
        double[] force = new double[free + 1];
        matrix.multiply(d, force);
        assertEquals(-1, Dense.dot(d, force, free) / Dense.dot(g, d, free), 1e-9);
        assertEquals(-1, Dense.dot(g, d, free) / Dense.dot(g, exact, free), 1e-2);

        Arrays.setAll(matrix.coupling(), e -> 0);
        assertFalse(matrix.descend(g, d, workspace));
    }
}
