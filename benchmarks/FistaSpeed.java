import io.schwarz.internal.solvers.kernel.FistaKernels;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntConsumer;

/** Prints the FISTA kernels' nanoseconds for a pixel and step on one core: vector single, vector double, scalar single. */
public final class FistaSpeed {
    private static final int SIDE = 160;
    private static final int STRIDE = SIDE + FistaKernels.LANES;
    private static final int SIZE = STRIDE * (SIDE + 3);

    private FistaSpeed() {}

    public static void main(String[] arguments) {
        double[] noise = new Random(0).doubles(SIZE, -2, 2).toArray();
        System.out.println(time(singles(FistaKernels.BEST, noise)) + " " + time(doubles(noise)) + " "
                + time(singles(FistaKernels.SCALAR, noise)));
    }

    private static IntConsumer singles(FistaKernels kernels, double[] noise) {
        float[][] a = new float[9][SIZE];
        for (int i = 0; i < SIZE; i++) {
            a[0][i] = (float) noise[i];
        }
        Arrays.fill(a[8], 0, SIDE - 1, 0.125f);
        FistaKernels.Tile<float[]> tile = new FistaKernels.Tile<>(a[0], a[1], a[2], a[3], a[4], a[5], SIDE, STRIDE, false);
        return y -> kernels.singleRow(tile, (y + 1) * STRIDE, a[6 + y % 2], a[7 - y % 2], a[8], a[8], 0.9f);
    }

    private static IntConsumer doubles(double[] noise) {
        double[][] a = new double[9][SIZE];
        Arrays.fill(a[8], 0, SIDE - 1, 0.125);
        FistaKernels.Tile<double[]> tile = new FistaKernels.Tile<>(noise, a[1], a[2], a[3], a[4], a[5], SIDE, STRIDE, false);
        return y -> FistaKernels.BEST.doubleRow(tile, (y + 1) * STRIDE, a[6 + y % 2], a[7 - y % 2], a[8], a[8], 0.9);
    }

    /** The median of nine rounds, of which the first ones warm the compiler up. */
    private static double time(IntConsumer row) {
        double[] rounds = new double[9];
        for (int round = 0; round < rounds.length; round++) {
            long start = System.nanoTime();
            for (int k = 0; k < 1000 * SIDE; k++) {
                row.accept(k % SIDE);
            }
            rounds[round] = (System.nanoTime() - start) / (1000.0 * SIDE * SIDE);
        }
        Arrays.sort(rounds);
        return rounds[rounds.length / 2];
    }
}
