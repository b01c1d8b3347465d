package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;

/** Dual vectors, whose variables at a voxel lie in a ball, or in a cube if the variation is anisotropic. */
final class DualFields<V> extends BlockVectors<V> {
    /** What the partitions must know of the problem. */
    private record Balls(int width, int axes, double weight, boolean anisotropic) implements Serializable {}

    private final Engine<Tile, V> engine;
    private final Balls balls;

    DualFields(Engine<Tile, V> engine, Denoising problem) {
        super(engine);
        this.engine = engine;
        this.balls = new Balls(problem.width(), problem.axes(), problem.weight(), problem.anisotropic());
    }

    @Override
    public V start() {
        return engine.map(List.of(), (block, none) -> new double[block.to() - block.from()]);
    }

    @Override
    public V project(V x) {
        return advance(x, 0, x);
    }

    @Override
    public V advance(V x, double t, V d) {
        Balls problem = balls;
        return engine.map(List.of(x, d), (block, in) -> {
            double[] p = new double[block.to() - block.from()];
            for (int row = 0; row < p.length; row += problem.axes() * problem.width()) {
                advanceRow(problem, in.get(0), t, in.get(1), row, p);
            }
            return p;
        });
    }

    /** A point that is outside its ball only by rounding is not projected. The margin on the gap covers that. */
    private static void advanceRow(Balls problem, double[] x, double t, double[] d, int row, double[] p) {
        int width = problem.width();
        double radius = problem.weight();
        double limit = radius * radius * (1 + 2e-15);
        for (int i = row; i < row + width; i++) {
            double a = x[i] + t * d[i];
            double b = x[i + width] + t * d[i + width];
            double c = problem.axes() == 2 ? 0 : x[i + 2 * width] + t * d[i + 2 * width];
            double square = a * a + b * b + c * c;
            if (problem.anisotropic()) {
                a = a > radius ? radius : a < -radius ? -radius : a;
                b = b > radius ? radius : b < -radius ? -radius : b;
                c = c > radius ? radius : c < -radius ? -radius : c;
            } else if (square > limit) {
                double scale = radius / Math.sqrt(square);
                a *= scale;
                b *= scale;
                c *= scale;
            }
            p[i] = a;
            p[i + width] = b;
            if (problem.axes() == 3) {
                p[i + 2 * width] = c;
            }
        }
    }

    @Override
    public V clip(V x, V d) {
        return minus(advance(x, 1, d), x);
    }

    @Override
    public double largestStep(V x, V d, double slack) {
        Balls problem = balls;
        return Collections.min(engine.collect(List.of(x, d), (block, in) -> {
            int width = problem.width();
            double radius = problem.weight() * (1 + slack);
            double[] p = in.get(0);
            double[] step = in.get(1);
            double largest = Double.POSITIVE_INFINITY;
            int coupled = problem.anisotropic() ? 1 : problem.axes();
            for (int row = 0; row < p.length; row += coupled * width) {
                for (int i = row; i < row + width; i++) {
                    largest = Math.min(largest, stepToBoundary(p, step, i, i + coupled * width, width, radius));
                }
            }
            return largest;
        }));
    }

    /** The t at which some entries of p + t d leave the ball. */
    private static double stepToBoundary(double[] p, double[] d, int from, int to, int stride, double radius) {
        double square = 0;
        double outward = 0;
        double left = radius * radius;
        for (int i = from; i < to; i += stride) {
            square += d[i] * d[i];
            outward += p[i] * d[i];
            left -= p[i] * p[i];
        }
        double room = Math.max(0, left);
        double root = Math.sqrt(outward * outward + square * room);
        return square == 0
                ? Double.POSITIVE_INFINITY
                : outward > 0 ? room / (outward + root) : (root - outward) / square;
    }
}
