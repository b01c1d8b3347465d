package io.schwarz.internal.solvers.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class KernelsTest {
    private final Kernels scalar = new ScalarKernels();
    private final Random random = new Random(1);

    @Test
    void vectorBandsHaveTheScalarBits() {
        for (int bandwidth = 0; bandwidth < 27; bandwidth++) {
            int size = 1 + random.nextInt(40);
            int stride = bandwidth + 1 + Kernels.BAND_PADDING;
            double[] band = new double[(size + bandwidth) * stride];
            for (int j = 0; j < size; j++) {
                for (int i = 0; i <= bandwidth && j + i < size; i++) {
                    band[(j + bandwidth) * stride + i] = i == 0 ? 2 * bandwidth + 1 : 2 * random.nextDouble() - 1;
                }
            }
            double[] twin = band.clone();
            scalar.factorBand(band, size, bandwidth);
            VectorKernels.create().factorBand(twin, size, bandwidth);
            assertArrayEquals(band, twin);
        }
    }

    @Test
    void vectorProductsHaveTheScalarBits() {
        compareProducts(
                (a, rows, columns, depth, out) ->
                        VectorKernels.create().gram(a, 3, rows + 2, rows, columns, depth, out),
                0);
    }

    @Test
    void nativeProductsAgreeWhereThereIsALibrary() {
        compareProducts(
                (a, rows, columns, depth, out) ->
                        Assumptions.assumeTrue(NativeBlas.gram(a, 3, rows + 2, rows, columns, depth, out)),
                1e-13);
    }

    @Test
    void vectorRowsHaveTheScalarBits() {
        for (int width = 1; width < 27; width++) {
            RowBlockBuilder row = new RowBlockBuilder();
            IntStream.of(3, 0, 4).forEach(column -> row.add(column, random.nextGaussian()));
            row.endRow(0, 1, 0);
            double[] b = random.doubles(5L * width).toArray();
            List<double[]> results = new ArrayList<>();
            for (Kernels kernels : List.of(scalar, VectorKernels.create())) {
                double[] sums = Arrays.copyOf(b, width + 3);
                kernels.addRowTimes(row.buildSparse(5), 0, b, width, sums, 2);
                kernels.addScaled(0.3, b, 1, sums, 1, width);
                results.add(sums);
            }
            assertArrayEquals(results.get(0), results.get(1));
        }
    }

    private interface Product {
        void apply(double[] a, int rows, int columns, int depth, double[] out);
    }

    private void compareProducts(Product product, double tolerance) {
        for (int rows = 1; rows < 30; rows++) {
            int columns = 1 + random.nextInt(rows);
            int depth = 1 + random.nextInt(20);
            double[] a =
                    random.doubles(3L + (rows + 2) * depth + Kernels.GRAM_TILE).toArray();
            double[] expected = new double[Kernels.padded(rows) * Kernels.padded(columns)];
            double[] actual = expected.clone();
            scalar.gram(a, 3, rows + 2, rows, columns, depth, expected);
            product.apply(a, rows, columns, depth, actual);
            for (int j = 0; j < columns; j++) {
                for (int at = j * Kernels.padded(rows) + j; at < j * Kernels.padded(rows) + rows; at++) {
                    assertEquals(expected[at], actual[at], tolerance);
                }
            }
        }
    }
}
