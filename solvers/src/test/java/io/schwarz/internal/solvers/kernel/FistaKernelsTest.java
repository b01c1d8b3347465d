package io.schwarz.internal.solvers.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FistaKernelsTest {
    private static <A> FistaKernels.Block<A> block(A[] arrays, int width, boolean anisotropic) {
        int stride = width + FistaKernels.LANES;
        return new FistaKernels.Block<>(
                new FistaKernels.Tile<>(
                        arrays[0], arrays[1], arrays[2], arrays[3], arrays[4], arrays[5], width, stride, anisotropic),
                arrays[10],
                arrays[11],
                2 * stride,
                1,
                0.7,
                0.3);
    }

    @ParameterizedTest
    @CsvSource({"16,false", "48,false", "16,true", "80,true"})
    void theVectorKernelsGiveTheScalarBits(int width, boolean anisotropic) {
        assertEquals(VectorFista.class, FistaKernels.BEST.getClass());
        int stride = width + FistaKernels.LANES;
        List<double[][]> doubles = new ArrayList<>();
        List<float[][]> singles = new ArrayList<>();
        for (FistaKernels kernels : List.of(FistaKernels.SCALAR, FistaKernels.BEST)) {
            Random random = new Random(width);
            double[][] d = Stream.generate(
                            () -> random.doubles(3 * stride, -1.5, 1.5).toArray())
                    .limit(13)
                    .toArray(double[][]::new);
            float[][] f = new float[13][3 * stride];
            IntStream.range(0, 39 * stride).forEach(i -> f[i % 13][i / 13] = (float) d[i % 13][i / 13]);
            kernels.doubleLine(
                    block(d, width, anisotropic), new FistaKernels.Line<>(0, 0, d[6], d[7], d[8], d[9], d[12]), 0.7);
            kernels.singleLine(
                    block(f, width, anisotropic), new FistaKernels.Line<>(0, 0, f[6], f[7], f[8], f[9], f[12]), 0.7f);
            kernels.doubleRow(
                    new FistaKernels.Tile<>(d[0], d[1], d[2], d[3], d[4], d[5], width, stride, anisotropic),
                    stride,
                    d[6],
                    d[7],
                    d[8],
                    d[9],
                    0.7);
            kernels.singleRow(
                    new FistaKernels.Tile<>(f[0], f[1], f[2], f[3], f[4], f[5], width, stride, anisotropic),
                    stride,
                    f[6],
                    f[7],
                    f[8],
                    f[9],
                    0.7f);
            doubles.add(d);
            singles.add(f);
        }
        assertArrayEquals(doubles.get(0), doubles.get(1));
        assertArrayEquals(singles.get(0), singles.get(1));
    }
}
