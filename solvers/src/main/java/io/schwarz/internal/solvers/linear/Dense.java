package io.schwarz.internal.solvers.linear;

/** Small dense vectors, which may be longer than is used. */
public final class Dense {
    private Dense() {}

    public static double dot(double[] a, double[] b, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
