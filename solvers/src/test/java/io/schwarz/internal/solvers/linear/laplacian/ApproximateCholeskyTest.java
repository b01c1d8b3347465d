package io.schwarz.internal.solvers.linear.laplacian;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.models.regression.factors.BatchedGradients;
import io.schwarz.internal.solvers.models.regression.factors.SparseGram;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApproximateCholeskyTest {
    /** Weights over six orders of magnitude. Node 0 is tied to the ground if the graph is grounded. */
    private static SparseRows laplacian(String kind, int size, boolean grounded) {
        Random random = new Random(size);
        SparseGram matrix = new SparseGram(size);
        int side = (int) Math.sqrt(size);
        for (int node = 1; node < size; node++) {
            int[] others = switch (kind) {
                case "tree" -> new int[] {random.nextInt(node)};
                case "grid" ->
                    node < side
                            ? new int[] {node - 1}
                            : node % side == 0 ? new int[] {node - side} : new int[] {node - 1, node - side};
                case "hubs" ->
                    random.doubles(4)
                            .mapToInt(draw -> (int) (Math.pow(draw, 4) * size))
                            .toArray();
                case "band" -> IntStream.range(Math.max(0, node - 9), node).toArray();
                default -> node % 50 == 0 ? new int[0] : new int[] {node - 1, node - 1 - random.nextInt(node % 50)};
            };
            for (int other : others) {
                if (other != node) {
                    matrix.addEdge(node, other, Math.pow(10, 6 * random.nextDouble() - 3));
                }
            }
        }
        matrix.add(0, 0, grounded ? 1 : 0);
        return matrix.lower();
    }

    private static double[] solved(SparseRows lower, long seed, double[] right) {
        double[] x = new double[right.length];
        new ApproximateCholesky(lower, seed).apply(right, x);
        return x;
    }

    @Test
    void itIsExactOnATreeAndHasNoFill() {
        SparseRows lower = laplacian("tree", 500, true);
        double[] x = new Random(1).doubles(500).toArray();
        assertArrayEquals(x, solved(lower, 0, SparseGram.times(lower, x)), 1e-5);
        assertEquals(499, new ApproximateCholesky(lower, 0).entries());
    }

    /** The graph of pieces has a hundred components, and all but one are singular. */
    @ParameterizedTest
    @CsvSource({"grid,true", "grid,false", "hubs,true", "hubs,false", "band,false", "pieces,true"})
    void conjugateGradientsNeedFewIterationsWhereTheDiagonalNeedsMany(String kind, boolean grounded) {
        int size = 4900;
        SparseRows lower = laplacian(kind, size, grounded);
        double[] right = SparseGram.times(lower, new Random(2).doubles(size).toArray());
        double[] diagonal = lower.diagonal();
        ApproximateCholesky factor = new ApproximateCholesky(lower, 0);
        Function<Preconditioner, BatchedGradients> solver = preconditioner -> new BatchedGradients(
                x -> List.of(SparseGram.times(lower, x.get(0))), preconditioner, List.of(right), 1e-16, new double[1]);

        BatchedGradients gradients = solver.apply(factor);
        assertTrue(gradients.advance(25), kind);
        assertArrayEquals(right, SparseGram.times(lower, gradients.solution(0)), 1e-6 * Dense.largest(right));
        assertFalse(solver.apply((r, z) -> Arrays.setAll(z, i -> r[i] / diagonal[i]))
                .advance(40));
        assertTrue(factor.entries() < 6 * lower.columns().length, factor.entries() + " entries");
    }

    @Test
    void itIsSymmetricAndTheSeedDecidesIt() {
        SparseRows lower = laplacian("grid", 400, true);
        double[] a = new Random(3).doubles(400).toArray();
        double[] b = new Random(4).doubles(400).toArray();
        double form = Dense.dot(a, solved(lower, 5, b), 400);
        assertEquals(form, Dense.dot(b, solved(lower, 5, a), 400), 1e-10 * form);
        assertArrayEquals(solved(lower, 5, a), solved(lower, 5, a));
        assertFalse(Arrays.equals(solved(lower, 5, a), solved(lower, 6, a)));
    }

    @Test
    void theSampledEdgesHaveTheCliqueAsTheirMean() {
        double[] weights = {3, 0.2, 1, 1, 7};
        double[][] mean = new double[5][5];
        CliqueSampler sampler = new CliqueSampler(0);
        int draws = 100_000;
        for (int draw = 0; draw < draws; draw++) {
            IntStream.range(0, 5).forEach(node -> sampler.add(node, weights[node], 1 + node % 2));
            sampler.draw(15, (a, b, weight) -> mean[Math.max(a, b)][Math.min(a, b)] += weight / draws);
        }
        for (int a = 0; a < 5; a++) {
            for (int b = 0; b < a; b++) {
                assertEquals(1, mean[a][b] / (weights[a] * weights[b] / 15), 0.03);
            }
        }
    }
}
