package io.schwarz.internal.solvers.schwarz.assembly;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.IndexRuns;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.engine.VectorBlock;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Vector algebra and bounds on an engine's vectors. */
public class BlockVectors<V> implements Vectors<V> {
    private final Engine<?, V> engine;

    public BlockVectors(Engine<?, V> engine) {
        this.engine = engine;
    }

    @Override
    public boolean isBounded() {
        return engine.splitting().problem().isBounded();
    }

    @Override
    public V start() {
        return project(engine.map(List.of(), (block, none) -> block.problem().start(block.from(), block.to())));
    }

    @Override
    public V combine(double a, V x, double b, V y) {
        return engine.map(List.of(x, y), (block, in) -> Dense.combine(a, in.get(0), b, in.get(1)));
    }

    /** The product of each pair of entries. */
    public V times(V x, V y) {
        return engine.map(List.of(x, y), (block, in) -> {
            double[] product = in.get(0).clone();
            double[] factors = in.get(1);
            for (int i = 0; i < product.length; i++) {
                product[i] *= factors[i];
            }
            return product;
        });
    }

    /** The quotient of each pair of entries, or 0 where the divisor is 0. */
    public V over(V x, V y) {
        return engine.map(List.of(x, y), (block, in) -> {
            double[] dividends = in.get(0);
            double[] divisors = in.get(1);
            double[] quotient = new double[dividends.length];
            for (int i = 0; i < quotient.length; i++) {
                quotient[i] = divisors[i] == 0 ? 0 : dividends[i] / divisors[i];
            }
            return quotient;
        });
    }

    @Override
    public double dot(V x, V y) {
        return engine
                .collect(List.of(x, y), (block, in) -> Dense.dot(in.get(0), in.get(1), block.to() - block.from()))
                .stream()
                .reduce(0.0, Double::sum);
    }

    /** P c plus the weighted sum of some vectors, where the columns of P are the coarse functions. */
    public V prolong(double[] coefficients, double[] weights, List<V> vectors) {
        return engine.map(vectors, (block, in) -> {
            double[] sum = new double[block.to() - block.from()];
            for (int k = 0; k < weights.length; k++) {
                double[] vector = in.get(k);
                double weight = weights[k];
                for (int i = 0; i < sum.length; i++) {
                    sum[i] += weight * vector[i];
                }
            }
            if (coefficients.length > 0) {
                block.coarse().addTo(sum, block.from(), coefficients);
            }
            return sum;
        });
    }

    /** P'x, the restriction of a vector to the coarse space. */
    public double[] restrict(V x) {
        double[] sums = new double[engine.splitting().coarseSize()];
        if (sums.length > 0) {
            engine.collect(List.of(x), (block, in) -> block.coarse().restrict(in.get(0), block.from()))
                    .forEach(part -> SummingTask.add(sums, part));
        }
        return sums;
    }

    @Override
    public V project(V x) {
        if (!isBounded()) {
            return x;
        }
        return engine.map(List.of(x), (block, in) -> block.bounds().project(in.get(0)));
    }

    @Override
    public V clip(V x, V d) {
        if (!isBounded()) {
            return d;
        }
        return engine.map(List.of(x, d), (block, in) -> clip(block.bounds(), in.get(0), in.get(1)));
    }

    /** Shortens each entry of a step so that it keeps its bounds, and crosses no kink unless it begins there. */
    public static double[] clip(Bounds bounds, double[] point, double[] direction) {
        double[] step = direction.clone();
        for (int i = 0; i < step.length; i++) {
            double end = point[i] + step[i];
            double clipped = bounds.clip(i, end * point[i] < 0 && bounds.kink(i) > 0 ? 0 : end);
            step[i] = clipped == end ? step[i] : clipped - point[i];
        }
        return step;
    }

    @Override
    public double largestStep(V x, V d, double slack) {
        if (!isBounded()) {
            return Double.POSITIVE_INFINITY;
        }
        return Collections.min(
                engine.collect(List.of(x, d), (block, in) -> block.bounds().largestStep(in.get(0), in.get(1), slack)));
    }

    /** A mask that is 0 where x is on a bound or a kink and z does not lead away from it, and 1 elsewhere. */
    public V inactiveSet(V x, V z) {
        return engine.map(List.of(x, z), (block, in) -> {
            Bounds bounds = block.bounds();
            double[] point = in.get(0);
            double[] step = in.get(1);
            double[] mask = new double[point.length];
            for (int i = 0; i < mask.length; i++) {
                double rounding = 4e-16 * Math.abs(point[i]);
                boolean active = (step[i] <= 0 && point[i] - rounding <= bounds.lower()[i])
                        || (step[i] >= 0 && point[i] + rounding >= bounds.upper()[i])
                        || (step[i] == 0 && point[i] == 0 && bounds.kink(i) > 0);
                mask[i] = active ? 0 : 1;
            }
            return mask;
        });
    }

    /** A mask that is 0 where x is within 2 |z| of a kink, and 1 elsewhere. */
    public V offKinks(V x, V z) {
        return engine.map(List.of(x, z), (block, in) -> {
            double[] mask = new double[in.get(0).length];
            Arrays.setAll(
                    mask,
                    i -> block.bounds().kink(i) > 0 && Math.abs(in.get(0)[i]) <= 2 * Math.abs(in.get(1)[i]) ? 0 : 1);
            return mask;
        });
    }

    /** The vector with these entries. */
    public V of(double[] whole) {
        return engine.map(
                List.of(),
                (block, none) -> block.pick((first, count) -> Arrays.copyOfRange(whole, first, first + count)));
    }

    /** The whole vector in this process. */
    public double[] toArray(V x) {
        double[] whole = new double[engine.splitting().problem().size()];
        engine.collect(List.of(x), (block, in) -> new Entries(block.entries(), new Doubles(in.get(0))))
                .forEach(some -> some.places.unpack(some.values.values(), whole, 0));
        return whole;
    }

    /** The values at some entries, which must be in ascending order. */
    public double[] at(V x, int[] entries) {
        double[] values = new double[entries.length];
        for (Picked picked : engine.collect(List.of(x), (block, in) -> Picked.of(block, in.get(0), entries))) {
            for (int k = 0; k < picked.places.length; k++) {
                values[picked.places[k]] = picked.values[k];
            }
        }
        return values;
    }

    /** The wanted entries that lie in one block: their places among all that are wanted, and their values. */
    private record Picked(int[] places, double[] values) implements Serializable {
        static Picked of(VectorBlock block, double[] x, int[] wanted) {
            IntList places = new IntList();
            DoubleList values = new DoubleList();
            for (int i = 0; i < block.to() - block.from(); i++) {
                int place = Arrays.binarySearch(wanted, block.globalIndex(i));
                if (place >= 0) {
                    places.add(place);
                    values.add(x[i]);
                }
            }
            return new Picked(places.toArray(), values.toArray());
        }
    }

    private record Entries(IndexRuns places, Doubles values) implements Serializable {}

    @Override
    public List<VectorStore.Part> store(V x, VectorStore store) {
        return store(x, store, 0);
    }

    public List<VectorStore.Part> store(V x, VectorStore store, long offset) {
        if (!engine.holdsRanges()) {
            return store.put(offset, toArray(x));
        }
        return engine.collect(List.of(x), (block, in) -> store.put(offset + block.from(), in.get(0))).stream()
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public V fetch(List<VectorStore.Part> parts, VectorStore store) {
        return fetch(parts, store, 0);
    }

    /** The iterate of a checkpoint of format 1, which holds it as {@code summands} vectors, end to end. */
    public V fromFormat1(List<VectorStore.Part> parts, VectorStore store, int summands) {
        int size = engine.splitting().problem().sizeInFormat1();
        return project(engine.map(List.of(), (block, none) -> {
            double[] v = block.problem().start(block.from(), block.to());
            double[] stored = block.pick((first, count) -> {
                double[] sum = new double[Math.max(0, Math.min(count, size - first))];
                for (long k = 0; k < summands; k++) {
                    SummingTask.add(sum, store.get(parts, k * size + first, sum.length));
                }
                return sum;
            });
            AffineScaling scaling = block.problem().scaling();
            for (int i = 0, entry = block.from(); i < stored.length; i++, entry++) {
                v[i] = stored[i] - (entry < scaling.length() ? scaling.origin(entry) / scaling.unit(entry) : 0);
            }
            return v;
        }));
    }

    public V fetch(List<VectorStore.Part> parts, VectorStore store, long offset) {
        return engine.map(
                List.of(), (block, none) -> block.pick((first, count) -> store.get(parts, offset + first, count)));
    }

    @Override
    public Scope<V> scope() {
        return engine.scope();
    }
}
