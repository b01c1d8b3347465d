package io.schwarz.internal.solvers.kernel;

import io.schwarz.internal.solvers.models.tv.Tile;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The FISTA kernels on the widest lanes. Each lane does the scalar kernel's operations in their order. */
final class VectorFista implements FistaKernels {
    private static final VectorSpecies<Float> SINGLES = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;

    // Typed as the interface, so that verifying the caller does not load this class where the module is missing.
    static FistaKernels create() {
        return SINGLES.length() <= LANES ? new VectorFista() : new ScalarFista();
    }

    @Override
    public void singleRow(
            Tile<float[]> tile, int at, float[] u, float[] below, float[] stepX, float[] stepY, float beta) {
        float[] g = tile.g();
        float[] px = tile.px();
        float[] py = tile.py();
        float[] qx = tile.qx();
        float[] qy = tile.qy();
        float[] drift = tile.drift();
        FloatVector one = FloatVector.broadcast(SINGLES, 1);
        FloatVector minusOne = FloatVector.broadcast(SINGLES, -1);
        FloatVector momentum = FloatVector.broadcast(SINGLES, beta);
        for (int x = 0; x < tile.width(); x += SINGLES.length()) {
            int i = at + x;
            int j = i + tile.stride();
            FloatVector fromX = load(qx, i);
            FloatVector fromY = load(qy, i);
            FloatVector here = load(u, x);
            FloatVector under = load(g, j)
                    .add(load(qx, j).sub(load(qx, j - 1)))
                    .add(load(qy, j).sub(fromY));
            under.intoArray(below, x);
            FloatVector a = fromX.add(load(stepX, x).mul(load(u, x + 1).sub(here)));
            FloatVector b = fromY.add(load(stepY, x).mul(under.sub(here)));
            // The results are stored within each branch: vectors that meet after one would be boxed.
            if (tile.anisotropic()) {
                a.min(one).max(minusOne).intoArray(qx, i);
                b.min(one).max(minusOne).intoArray(qy, i);
            } else {
                FloatVector square = a.mul(a).add(b.mul(b));
                FloatVector scale = one.div(square.blend(one, square.lt(one)).sqrt());
                a.mul(scale).intoArray(qx, i);
                b.mul(scale).intoArray(qy, i);
            }
            FloatVector toX = load(qx, i);
            FloatVector toY = load(qy, i);
            FloatVector moveX = toX.sub(load(px, i));
            FloatVector moveY = toY.sub(load(py, i));
            load(drift, x)
                    .add(fromX.sub(toX).mul(moveX).add(fromY.sub(toY).mul(moveY)))
                    .intoArray(drift, x);
            toX.intoArray(px, i);
            toY.intoArray(py, i);
            toX.add(momentum.mul(moveX)).intoArray(qx, i);
            toY.add(momentum.mul(moveY)).intoArray(qy, i);
        }
    }

    private static FloatVector load(float[] array, int index) {
        return FloatVector.fromArray(SINGLES, array, index);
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
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1);
        DoubleVector minusOne = DoubleVector.broadcast(DOUBLES, -1);
        DoubleVector momentum = DoubleVector.broadcast(DOUBLES, beta);
        for (int x = 0; x < tile.width(); x += DOUBLES.length()) {
            int i = at + x;
            int j = i + tile.stride();
            DoubleVector fromX = load(qx, i);
            DoubleVector fromY = load(qy, i);
            DoubleVector here = load(u, x);
            DoubleVector under = load(g, j)
                    .add(load(qx, j).sub(load(qx, j - 1)))
                    .add(load(qy, j).sub(fromY));
            under.intoArray(below, x);
            DoubleVector a = fromX.add(load(stepX, x).mul(load(u, x + 1).sub(here)));
            DoubleVector b = fromY.add(load(stepY, x).mul(under.sub(here)));
            // The results are stored within each branch: vectors that meet after one would be boxed.
            if (tile.anisotropic()) {
                a.min(one).max(minusOne).intoArray(qx, i);
                b.min(one).max(minusOne).intoArray(qy, i);
            } else {
                DoubleVector square = a.mul(a).add(b.mul(b));
                DoubleVector scale = one.div(square.blend(one, square.lt(one)).sqrt());
                a.mul(scale).intoArray(qx, i);
                b.mul(scale).intoArray(qy, i);
            }
            DoubleVector toX = load(qx, i);
            DoubleVector toY = load(qy, i);
            DoubleVector moveX = toX.sub(load(px, i));
            DoubleVector moveY = toY.sub(load(py, i));
            load(drift, x)
                    .add(fromX.sub(toX).mul(moveX).add(fromY.sub(toY).mul(moveY)))
                    .intoArray(drift, x);
            toX.intoArray(px, i);
            toY.intoArray(py, i);
            toX.add(momentum.mul(moveX)).intoArray(qx, i);
            toY.add(momentum.mul(moveY)).intoArray(qy, i);
        }
    }

    private static DoubleVector load(double[] array, int index) {
        return DoubleVector.fromArray(DOUBLES, array, index);
    }

    @Override
    public void singleLine(Block<float[]> block, Line<float[]> line, float beta) {
        behindSingles(block, line);
        if (block.tile().anisotropic()) {
            clipSingles(block, line, beta);
        } else {
            projectSingles(block, line, beta);
        }
    }

    private static void behindSingles(Block<float[]> block, Line<float[]> line) {
        Tile<float[]> tile = block.tile();
        FloatVector scaleX = FloatVector.broadcast(SINGLES, (float) block.x());
        FloatVector scaleY = FloatVector.broadcast(SINGLES, (float) block.y());
        FloatVector scaleZ = FloatVector.broadcast(SINGLES, (float) block.z());
        for (int x = 0; x < tile.width(); x += SINGLES.length()) {
            int j = line.at() + block.page() + x;
            load(tile.g(), j)
                    .add(scaleX.mul(load(tile.qx(), j).sub(load(tile.qx(), j - 1))))
                    .add(scaleY.mul(load(tile.qy(), j).sub(load(tile.qy(), j - tile.stride()))))
                    .add(scaleZ.mul(load(block.qz(), j).sub(load(block.qz(), j - block.page()))))
                    .intoArray(line.behind(), line.row() + x);
        }
    }

    private static void projectSingles(Block<float[]> block, Line<float[]> line, float beta) {
        Tile<float[]> tile = block.tile();
        FloatVector one = FloatVector.broadcast(SINGLES, 1);
        FloatVector momentum = FloatVector.broadcast(SINGLES, beta);
        for (int x = 0; x < tile.width(); x += SINGLES.length()) {
            int i = line.at() + x;
            int k = line.row() + x;
            FloatVector here = load(line.u(), k);
            FloatVector a = load(tile.qx(), i)
                    .add(load(line.stepX(), x).mul(load(line.u(), k + 1).sub(here)));
            FloatVector b = load(tile.qy(), i)
                    .add(load(line.stepY(), x)
                            .mul(load(line.u(), k + tile.stride()).sub(here)));
            FloatVector c = load(block.qz(), i)
                    .add(load(line.stepZ(), x).mul(load(line.behind(), k).sub(here)));
            FloatVector square = a.mul(a).add(b.mul(b)).add(c.mul(c));
            FloatVector scale = one.div(square.blend(one, square.lt(one)).sqrt());
            FloatVector toX = a.mul(scale);
            FloatVector toY = b.mul(scale);
            FloatVector toZ = c.mul(scale);
            FloatVector moveX = toX.sub(load(tile.px(), i));
            FloatVector moveY = toY.sub(load(tile.py(), i));
            FloatVector moveZ = toZ.sub(load(block.pz(), i));
            load(tile.drift(), x)
                    .add(load(tile.qx(), i)
                            .sub(toX)
                            .mul(moveX)
                            .add(load(tile.qy(), i).sub(toY).mul(moveY))
                            .add(load(block.qz(), i).sub(toZ).mul(moveZ)))
                    .intoArray(tile.drift(), x);
            toX.intoArray(tile.px(), i);
            toY.intoArray(tile.py(), i);
            toZ.intoArray(block.pz(), i);
            toX.add(momentum.mul(moveX)).intoArray(tile.qx(), i);
            toY.add(momentum.mul(moveY)).intoArray(tile.qy(), i);
            toZ.add(momentum.mul(moveZ)).intoArray(block.qz(), i);
        }
    }

    private static void clipSingles(Block<float[]> block, Line<float[]> line, float beta) {
        Tile<float[]> tile = block.tile();
        FloatVector one = FloatVector.broadcast(SINGLES, 1);
        FloatVector minusOne = FloatVector.broadcast(SINGLES, -1);
        FloatVector momentum = FloatVector.broadcast(SINGLES, beta);
        for (int x = 0; x < tile.width(); x += SINGLES.length()) {
            int i = line.at() + x;
            int k = line.row() + x;
            FloatVector here = load(line.u(), k);
            FloatVector a = load(tile.qx(), i)
                    .add(load(line.stepX(), x).mul(load(line.u(), k + 1).sub(here)));
            FloatVector b = load(tile.qy(), i)
                    .add(load(line.stepY(), x)
                            .mul(load(line.u(), k + tile.stride()).sub(here)));
            FloatVector c = load(block.qz(), i)
                    .add(load(line.stepZ(), x).mul(load(line.behind(), k).sub(here)));
            FloatVector toX = a.min(one).max(minusOne);
            FloatVector toY = b.min(one).max(minusOne);
            FloatVector toZ = c.min(one).max(minusOne);
            FloatVector moveX = toX.sub(load(tile.px(), i));
            FloatVector moveY = toY.sub(load(tile.py(), i));
            FloatVector moveZ = toZ.sub(load(block.pz(), i));
            load(tile.drift(), x)
                    .add(load(tile.qx(), i)
                            .sub(toX)
                            .mul(moveX)
                            .add(load(tile.qy(), i).sub(toY).mul(moveY))
                            .add(load(block.qz(), i).sub(toZ).mul(moveZ)))
                    .intoArray(tile.drift(), x);
            toX.intoArray(tile.px(), i);
            toY.intoArray(tile.py(), i);
            toZ.intoArray(block.pz(), i);
            toX.add(momentum.mul(moveX)).intoArray(tile.qx(), i);
            toY.add(momentum.mul(moveY)).intoArray(tile.qy(), i);
            toZ.add(momentum.mul(moveZ)).intoArray(block.qz(), i);
        }
    }

    @Override
    public void doubleLine(Block<double[]> block, Line<double[]> line, double beta) {
        behindDoubles(block, line);
        if (block.tile().anisotropic()) {
            clipDoubles(block, line, beta);
        } else {
            projectDoubles(block, line, beta);
        }
    }

    private static void behindDoubles(Block<double[]> block, Line<double[]> line) {
        Tile<double[]> tile = block.tile();
        DoubleVector scaleX = DoubleVector.broadcast(DOUBLES, block.x());
        DoubleVector scaleY = DoubleVector.broadcast(DOUBLES, block.y());
        DoubleVector scaleZ = DoubleVector.broadcast(DOUBLES, block.z());
        for (int x = 0; x < tile.width(); x += DOUBLES.length()) {
            int j = line.at() + block.page() + x;
            load(tile.g(), j)
                    .add(scaleX.mul(load(tile.qx(), j).sub(load(tile.qx(), j - 1))))
                    .add(scaleY.mul(load(tile.qy(), j).sub(load(tile.qy(), j - tile.stride()))))
                    .add(scaleZ.mul(load(block.qz(), j).sub(load(block.qz(), j - block.page()))))
                    .intoArray(line.behind(), line.row() + x);
        }
    }

    private static void projectDoubles(Block<double[]> block, Line<double[]> line, double beta) {
        Tile<double[]> tile = block.tile();
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1);
        DoubleVector momentum = DoubleVector.broadcast(DOUBLES, beta);
        for (int x = 0; x < tile.width(); x += DOUBLES.length()) {
            int i = line.at() + x;
            int k = line.row() + x;
            DoubleVector here = load(line.u(), k);
            DoubleVector a = load(tile.qx(), i)
                    .add(load(line.stepX(), x).mul(load(line.u(), k + 1).sub(here)));
            DoubleVector b = load(tile.qy(), i)
                    .add(load(line.stepY(), x)
                            .mul(load(line.u(), k + tile.stride()).sub(here)));
            DoubleVector c = load(block.qz(), i)
                    .add(load(line.stepZ(), x).mul(load(line.behind(), k).sub(here)));
            DoubleVector square = a.mul(a).add(b.mul(b)).add(c.mul(c));
            DoubleVector scale = one.div(square.blend(one, square.lt(one)).sqrt());
            DoubleVector toX = a.mul(scale);
            DoubleVector toY = b.mul(scale);
            DoubleVector toZ = c.mul(scale);
            DoubleVector moveX = toX.sub(load(tile.px(), i));
            DoubleVector moveY = toY.sub(load(tile.py(), i));
            DoubleVector moveZ = toZ.sub(load(block.pz(), i));
            load(tile.drift(), x)
                    .add(load(tile.qx(), i)
                            .sub(toX)
                            .mul(moveX)
                            .add(load(tile.qy(), i).sub(toY).mul(moveY))
                            .add(load(block.qz(), i).sub(toZ).mul(moveZ)))
                    .intoArray(tile.drift(), x);
            toX.intoArray(tile.px(), i);
            toY.intoArray(tile.py(), i);
            toZ.intoArray(block.pz(), i);
            toX.add(momentum.mul(moveX)).intoArray(tile.qx(), i);
            toY.add(momentum.mul(moveY)).intoArray(tile.qy(), i);
            toZ.add(momentum.mul(moveZ)).intoArray(block.qz(), i);
        }
    }

    private static void clipDoubles(Block<double[]> block, Line<double[]> line, double beta) {
        Tile<double[]> tile = block.tile();
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1);
        DoubleVector minusOne = DoubleVector.broadcast(DOUBLES, -1);
        DoubleVector momentum = DoubleVector.broadcast(DOUBLES, beta);
        for (int x = 0; x < tile.width(); x += DOUBLES.length()) {
            int i = line.at() + x;
            int k = line.row() + x;
            DoubleVector here = load(line.u(), k);
            DoubleVector a = load(tile.qx(), i)
                    .add(load(line.stepX(), x).mul(load(line.u(), k + 1).sub(here)));
            DoubleVector b = load(tile.qy(), i)
                    .add(load(line.stepY(), x)
                            .mul(load(line.u(), k + tile.stride()).sub(here)));
            DoubleVector c = load(block.qz(), i)
                    .add(load(line.stepZ(), x).mul(load(line.behind(), k).sub(here)));
            DoubleVector toX = a.min(one).max(minusOne);
            DoubleVector toY = b.min(one).max(minusOne);
            DoubleVector toZ = c.min(one).max(minusOne);
            DoubleVector moveX = toX.sub(load(tile.px(), i));
            DoubleVector moveY = toY.sub(load(tile.py(), i));
            DoubleVector moveZ = toZ.sub(load(block.pz(), i));
            load(tile.drift(), x)
                    .add(load(tile.qx(), i)
                            .sub(toX)
                            .mul(moveX)
                            .add(load(tile.qy(), i).sub(toY).mul(moveY))
                            .add(load(block.qz(), i).sub(toZ).mul(moveZ)))
                    .intoArray(tile.drift(), x);
            toX.intoArray(tile.px(), i);
            toY.intoArray(tile.py(), i);
            toZ.intoArray(block.pz(), i);
            toX.add(momentum.mul(moveX)).intoArray(tile.qx(), i);
            toY.add(momentum.mul(moveY)).intoArray(tile.qy(), i);
            toZ.add(momentum.mul(moveZ)).intoArray(block.qz(), i);
        }
    }
}
