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

    @Override
    public void singleLine(Block<float[]> block, Line<float[]> line, float beta) {
        Tile<float[]> tile = block.tile();
        float[] u = line.u();
        float[] qx = tile.qx();
        float[] qy = tile.qy();
        float[] qz = block.qz();
        for (int x = 0, i = line.at(), j = i + block.page(), k = line.row(); x < tile.width(); x++, i++, j++, k++) {
            line.behind()[k] = tile.g()[j]
                    + (float) block.x() * (qx[j] - qx[j - 1])
                    + (float) block.y() * (qy[j] - qy[j - tile.stride()])
                    + (float) block.z() * (qz[j] - qz[i]);
            float a = qx[i] + line.stepX()[x] * (u[k + 1] - u[k]);
            float b = qy[i] + line.stepY()[x] * (u[k + tile.stride()] - u[k]);
            float c = qz[i] + line.stepZ()[x] * (line.behind()[k] - u[k]);
            float scale = tile.anisotropic() ? 1 : 1 / (float) Math.sqrt(Math.max(1, a * a + b * b + c * c));
            tile.drift()[x] += move(
                            tile.px(), qx, i, tile.anisotropic() ? Math.max(-1, Math.min(1, a)) : a * scale, beta)
                    + move(tile.py(), qy, i, tile.anisotropic() ? Math.max(-1, Math.min(1, b)) : b * scale, beta)
                    + move(block.pz(), qz, i, tile.anisotropic() ? Math.max(-1, Math.min(1, c)) : c * scale, beta);
        }
    }

    /** Sets an entry of p, extrapolates q, and returns their share of the drift. */
    private static float move(float[] p, float[] q, int i, float to, float beta) {
        float move = to - p[i];
        float drift = (q[i] - to) * move;
        p[i] = to;
        q[i] = to + beta * move;
        return drift;
    }

    @Override
    public void doubleLine(Block<double[]> block, Line<double[]> line, double beta) {
        Tile<double[]> tile = block.tile();
        double[] u = line.u();
        double[] qx = tile.qx();
        double[] qy = tile.qy();
        double[] qz = block.qz();
        for (int x = 0, i = line.at(), j = i + block.page(), k = line.row(); x < tile.width(); x++, i++, j++, k++) {
            line.behind()[k] = tile.g()[j]
                    + block.x() * (qx[j] - qx[j - 1])
                    + block.y() * (qy[j] - qy[j - tile.stride()])
                    + block.z() * (qz[j] - qz[i]);
            double a = qx[i] + line.stepX()[x] * (u[k + 1] - u[k]);
            double b = qy[i] + line.stepY()[x] * (u[k + tile.stride()] - u[k]);
            double c = qz[i] + line.stepZ()[x] * (line.behind()[k] - u[k]);
            double scale = tile.anisotropic() ? 1 : 1 / Math.sqrt(Math.max(1, a * a + b * b + c * c));
            tile.drift()[x] += move(
                            tile.px(), qx, i, tile.anisotropic() ? Math.max(-1, Math.min(1, a)) : a * scale, beta)
                    + move(tile.py(), qy, i, tile.anisotropic() ? Math.max(-1, Math.min(1, b)) : b * scale, beta)
                    + move(block.pz(), qz, i, tile.anisotropic() ? Math.max(-1, Math.min(1, c)) : c * scale, beta);
        }
    }

    private static double move(double[] p, double[] q, int i, double to, double beta) {
        double move = to - p[i];
        double drift = (q[i] - to) * move;
        p[i] = to;
        q[i] = to + beta * move;
        return drift;
    }
}
