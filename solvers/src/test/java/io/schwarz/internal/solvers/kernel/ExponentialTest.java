package io.schwarz.internal.solvers.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ExponentialTest {
    @Test
    void itIsWithinTwoUnitsOfTheLastPlaceAndTheSameInSimd() {
        double[] x =
                new Random(0).doubles(10_003).map(u -> -700 * Math.pow(u, 6)).toArray();
        x[0] = 0;
        double[] scalar = x.clone();
        double[] simd = x.clone();
        new ScalarKernels().exp(scalar, x.length);
        VectorKernels.create().exp(simd, x.length);
        assertArrayEquals(scalar, simd);
        for (int i = 0; i < x.length; i++) {
            assertEquals(StrictMath.exp(x[i]), scalar[i], 2 * Math.ulp(scalar[i]));
        }
    }
}
