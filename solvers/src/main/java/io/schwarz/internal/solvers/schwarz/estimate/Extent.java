package io.schwarz.internal.solvers.schwarz.estimate;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import java.io.Serializable;
import java.util.List;

/**
 * The extreme entries of a vector. All but the last two figures are in the units of the solution.
 *
 * @param low the least entry of the solution that the vector stands for, less the level
 * @param high the greatest such entry
 * @param step the largest change in the solution, if the vector is added to an iterate
 * @param unit the largest unit of an entry
 * @param least the least entry of the vector itself
 * @param most the greatest entry of the vector itself
 */
record Extent(double low, double high, double step, double unit, double least, double most) implements Serializable {
    static final Extent NONE = of(AffineScaling.at(0, 0), 0, new double[0]);

    static <V> Extent of(Engine<?, V> engine, V v) {
        return engine
                .collect(List.of(v), (block, in) -> of(block.problem().scaling(), block.from(), in.get(0)))
                .stream()
                .reduce(Extent::with)
                .orElseThrow();
    }

    /** The extents of u and of u - from, in one pass. */
    static <V> List<Extent> ofPointAndMove(Engine<?, V> engine, V u, V from) {
        return engine
                .collect(List.of(u, from), (block, in) -> {
                    AffineScaling scaling = block.problem().scaling();
                    return List.of(
                            of(scaling, block.from(), in.get(0)),
                            of(scaling, block.from(), Dense.combine(1, in.get(0), -1, in.get(1))));
                })
                .stream()
                .reduce((a, b) -> List.of(a.get(0).with(b.get(0)), a.get(1).with(b.get(1))))
                .orElseThrow();
    }

    static Extent of(AffineScaling scaling, int first, double[] v) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        double step = 0;
        double unit = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0, count = Math.min(v.length, scaling.length() - first); i < count; i++) {
            double change = scaling.unit(first + i) * v[i];
            double x = scaling.origin(first + i) - scaling.level() + change;
            low = Math.min(low, x);
            high = Math.max(high, x);
            step = Math.max(step, Math.abs(change));
            unit = Math.max(unit, scaling.unit(first + i));
            least = Math.min(least, v[i]);
            most = Math.max(most, v[i]);
        }
        return new Extent(low, high, step, unit, least, most);
    }

    Extent with(Extent other) {
        return new Extent(
                Math.min(low, other.low),
                Math.max(high, other.high),
                Math.max(step, other.step),
                Math.max(unit, other.unit),
                Math.min(least, other.least),
                Math.max(most, other.most));
    }

    /** The largest distance of the solution from the level. */
    double departure() {
        return Math.max(-low, high);
    }

    double range() {
        return high - low;
    }

    /** The maximum norm of the vector itself. */
    double norm() {
        return Math.max(-least, most);
    }
}
