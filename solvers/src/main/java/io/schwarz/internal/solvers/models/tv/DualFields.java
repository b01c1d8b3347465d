package io.schwarz.internal.solvers.models.tv;

import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;

/** Dual vectors, whose two variables at a pixel lie in a disc, or in a square if the variation is anisotropic. */
final class DualFields<V> extends BlockVectors<V> {
    /** What the partitions must know of the problem. */
    private record Discs(int width, double weight, boolean anisotropic) implements Serializable {}

    private final Engine<Tile, V> engine;
    private final Discs discs;

    DualFields(Engine<Tile, V> engine, Denoising problem) {
        super(engine);
        this.engine = engine;
        this.discs = new Discs(problem.width(), problem.weight(), problem.anisotropic());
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
        Discs problem = discs;
        return engine.map(List.of(x, d), (block, in) -> {
            double[] p = new double[block.to() - block.from()];
            for (int row = 0; row < p.length; row += 2 * problem.width()) {
                advanceRow(problem, in.get(0), t, in.get(1), row, p);
            }
            return p;
        });
    }

    /** A point that is outside its disc only by rounding is not projected. The margin on the gap covers that. */
    private static void advanceRow(Discs problem, double[] x, double t, double[] d, int row, double[] p) {
        int width = problem.width();
        double radius = problem.weight();
        double limit = radius * radius * (1 + 2e-15);
        for (int i = row; i < row + width; i++) {
            double a = x[i] + t * d[i];
            double b = x[i + width] + t * d[i + width];
            if (problem.anisotropic()) {
                a = a > radius ? radius : a < -radius ? -radius : a;
                b = b > radius ? radius : b < -radius ? -radius : b;
            } else if (a * a + b * b > limit) {
                double scale = radius / Math.sqrt(a * a + b * b);
                a *= scale;
                b *= scale;
            }
            p[i] = a;
            p[i + width] = b;
        }
    }

    @Override
    public V clip(V x, V d) {
        return minus(advance(x, 1, d), x);
    }

    @Override
    public double largestStep(V x, V d, double slack) {
        Discs problem = discs;
        return Collections.min(engine.collect(List.of(x, d), (block, in) -> {
            int width = problem.width();
            double radius = problem.weight() * (1 + slack);
            double[] p = in.get(0);
            double[] step = in.get(1);
            double largest = Double.POSITIVE_INFINITY;
            for (int row = 0; row < p.length; row += 2 * width) {
                for (int i = row, j = row + width; i < row + width; i++, j++) {
                    largest = Math.min(
                            largest,
                            problem.anisotropic()
                                    ? Math.min(
                                            stepToBoundary(p[i], 0, step[i], 0, radius),
                                            stepToBoundary(p[j], 0, step[j], 0, radius))
                                    : stepToBoundary(p[i], p[j], step[i], step[j], radius));
                }
            }
            return largest;
        }));
    }

    /** The t at which (a, b) + t (c, d) leaves the disc. */
    private static double stepToBoundary(double a, double b, double c, double d, double radius) {
        double square = c * c + d * d;
        double outward = a * c + b * d;
        double room = Math.max(0, radius * radius - a * a - b * b);
        double root = Math.sqrt(outward * outward + square * room);
        return square == 0
                ? Double.POSITIVE_INFINITY
                : outward > 0 ? room / (outward + root) : (root - outward) / square;
    }
}
