package io.schwarz.internal.datasets.mesh;

/** The geometry of one triangle or tetrahedron, whose nodes stand at {@code corners[first]} and after it. */
public final class Simplex {
    private Simplex() {}

    /** The area or volume. */
    public static double measure(int dimension, double[] points, int[] corners, int first) {
        int o = 3 * corners[first];
        int a = 3 * corners[first + 1];
        int b = 3 * corners[first + 2];
        double ax = points[a] - points[o];
        double ay = points[a + 1] - points[o + 1];
        double az = points[a + 2] - points[o + 2];
        double bx = points[b] - points[o];
        double by = points[b + 1] - points[o + 1];
        double bz = points[b + 2] - points[o + 2];
        double nx = ay * bz - az * by;
        double ny = az * bx - ax * bz;
        double nz = ax * by - ay * bx;
        if (dimension == 2) {
            return Math.sqrt(nx * nx + ny * ny + nz * nz) / 2;
        }
        int c = 3 * corners[first + 3];
        return Math.abs(nx * (points[c] - points[o])
                        + ny * (points[c + 1] - points[o + 1])
                        + nz * (points[c + 2] - points[o + 2]))
                / 6;
    }

    public static double squaredDistance(double[] points, int first, int second) {
        double x = points[3 * first] - points[3 * second];
        double y = points[3 * first + 1] - points[3 * second + 1];
        double z = points[3 * first + 2] - points[3 * second + 2];
        return x * x + y * y + z * z;
    }
}
