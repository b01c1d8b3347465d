package io.schwarz.internal.datasets.picture;

import io.schwarz.internal.datasets.mesh.Domain;
import java.util.Arrays;

/** A field sampled on a regular lattice, as seen from above, or at a slant for a surface in space. */
final class Raster {
    final int width;
    final int height;
    /** Row by row from the top, and NaN outside the domain. */
    final double[] values;

    private final double[][] axes;
    private final double[] origin = new double[2];
    private final double scale;
    private final boolean smooth; // or else each sample has the nearest corner's value
    private final float[] depth;

    /** Samples the field on the largest lattice of the domain's shape that fits the given one. */
    Raster(Domain domain, double[] field, int maxWidth, int maxHeight, boolean smooth) {
        this.smooth = smooth;
        axes = view(domain.boundingBox());
        double[] far = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
        Arrays.fill(origin, Double.POSITIVE_INFINITY);
        double[] xyz = new double[3];
        for (int node = 0; node < domain.nodeCount(); node++) {
            domain.position(node, xyz);
            for (int axis = 0; axis < 2; axis++) {
                origin[axis] = Math.min(origin[axis], along(axis, xyz));
                far[axis] = Math.max(far[axis], along(axis, xyz));
            }
        }
        scale = Math.min(maxWidth / (far[0] - origin[0]), maxHeight / (far[1] - origin[1]));
        width = Math.max(2, (int) Math.round(scale * (far[0] - origin[0])));
        height = Math.max(2, (int) Math.round(scale * (far[1] - origin[1])));
        values = new double[width * height];
        depth = new float[width * height];
        Arrays.fill(values, Double.NaN);
        Arrays.fill(depth, Float.NEGATIVE_INFINITY);
        drawCells(domain, field);
    }

    /** The directions to the right, downwards and towards the viewer. */
    private static double[][] view(double[][] box) {
        double x = box[1][0] - box[0][0];
        double y = box[1][1] - box[0][1];
        double z = box[1][2] - box[0][2];
        double flat = 1e-9 * (x + y + z);
        if (z <= flat) {
            return new double[][] {{1, 0, 0}, {0, -1, 0}, {0, 0, 0}};
        }
        if (x <= flat || y <= flat) {
            return new double[][] {{y <= flat ? 1 : 0, y <= flat ? 0 : 1, 0}, {0, 0, -1}, {0, 0, 0}};
        }
        return new double[][] {{0.8, 0.6, 0}, {0.36, -0.48, -0.8}, {0.48, -0.64, 0.6}};
    }

    private double along(int axis, double[] xyz) {
        return axes[axis][0] * xyz[0] + axes[axis][1] * xyz[1] + axes[axis][2] * xyz[2];
    }

    private void drawCells(Domain domain, double[] field) {
        int[] corners = new int[3];
        double[] xyz = new double[3];
        double[] x = new double[3];
        double[] y = new double[3];
        double[] z = new double[3];
        double[] u = new double[3];
        for (int cell = 0; cell < domain.cellCount(); cell++) {
            domain.corners(cell, corners);
            for (int c = 0; c < 3; c++) {
                domain.position(corners[c], xyz);
                x[c] = scale * (along(0, xyz) - origin[0]) - 0.5;
                y[c] = scale * (along(1, xyz) - origin[1]) - 0.5;
                z[c] = along(2, xyz);
                u[c] = field[corners[c]];
            }
            drawTriangle(x, y, z, u);
        }
    }

    private void drawTriangle(double[] x, double[] y, double[] z, double[] u) {
        double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
        int left = Math.max(0, (int) Math.ceil(Math.min(x[0], Math.min(x[1], x[2]))));
        int right = Math.min(width - 1, (int) Math.max(x[0], Math.max(x[1], x[2])));
        int top = Math.max(0, (int) Math.ceil(Math.min(y[0], Math.min(y[1], y[2]))));
        int bottom = Math.min(height - 1, (int) Math.max(y[0], Math.max(y[1], y[2])));
        for (int j = top; j <= bottom; j++) {
            for (int i = left; i <= right; i++) {
                double a = ((i - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (j - y[0])) / area;
                double b = ((x[1] - x[0]) * (j - y[0]) - (i - x[0]) * (y[1] - y[0])) / area;
                float near = (float) (z[0] + a * (z[1] - z[0]) + b * (z[2] - z[0]));
                if (a >= -1e-9 && b >= -1e-9 && a + b <= 1 + 1e-9 && near >= depth[j * width + i]) {
                    depth[j * width + i] = near;
                    values[j * width + i] = smooth
                            ? u[0] + a * (u[1] - u[0]) + b * (u[2] - u[0])
                            : u[1 - a - b >= Math.max(a, b) ? 0 : a >= b ? 1 : 2];
                }
            }
        }
    }
}
