package io.schwarz.internal.solvers.kernel;

import io.schwarz.internal.solvers.models.tv.Tile;

/** The FISTA kernels in plain loops, which are the reference. */
final class ScalarFista implements FistaKernels {
    @Override
    public void singleRow(
            Tile<float[]> tile, int at, float[] u, float[] below, float[] stepX, float[] stepY, float beta) {
        float[] g = tile.g();
        float[] px = tile.px();
        float[] py = tile.py();
        float[] qx = tile.qx();
        float[] qy = tile.qy();
        float[] drift = tile.drift();
        for (int x = 0, i = at, j = at + tile.stride(); x < tile.width(); x++, i++, j++) {
            below[x] = g[j] + (qx[j] - qx[j - 1]) + (qy[j] - qy[i]);
            float a = qx[i] + stepX[x] * (u[x + 1] - u[x]);
            float b = qy[i] + stepY[x] * (below[x] - u[x]);
            if (tile.anisotropic()) {
                a = a > 1 ? 1 : a < -1 ? -1 : a;
                b = b > 1 ? 1 : b < -1 ? -1 : b;
            } else {
                float square = a * a + b * b;
                float scale = 1 / (float) Math.sqrt(square < 1 ? 1 : square);
                a *= scale;
                b *= scale;
            }
            float moveX = a - px[i];
            float moveY = b - py[i];
            drift[x] += (qx[i] - a) * moveX + (qy[i] - b) * moveY;
            px[i] = a;
            py[i] = b;
            qx[i] = a + beta * moveX;
            qy[i] = b + beta * moveY;
        }
    }

    @Override
    public void doubleRow(
            Tile<double[]> tile, int at, double[] u, double[] below, double[] stepX, double[] stepY, double beta) {
        double[] g = tile.g();
        double[] px = tile.px();
        double[] py = tile.py();
        double[] qx = tile.qx();
        double[] qy = tile.qy();
        double[] drift = tile.drift();
        for (int x = 0, i = at, j = at + tile.stride(); x < tile.width(); x++, i++, j++) {
            below[x] = g[j] + (qx[j] - qx[j - 1]) + (qy[j] - qy[i]);
            double a = qx[i] + stepX[x] * (u[x + 1] - u[x]);
            double b = qy[i] + stepY[x] * (below[x] - u[x]);
            if (tile.anisotropic()) {
                a = a > 1 ? 1 : a < -1 ? -1 : a;
                b = b > 1 ? 1 : b < -1 ? -1 : b;
            } else {
                double square = a * a + b * b;
                double scale = 1 / Math.sqrt(square < 1 ? 1 : square);
                a *= scale;
                b *= scale;
            }
            double moveX = a - px[i];
            double moveY = b - py[i];
            drift[x] += (qx[i] - a) * moveX + (qy[i] - b) * moveY;
            px[i] = a;
            py[i] = b;
            qx[i] = a + beta * moveX;
            qy[i] = b + beta * moveY;
        }
    }
}
