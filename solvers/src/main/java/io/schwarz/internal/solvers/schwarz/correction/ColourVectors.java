package io.schwarz.internal.solvers.schwarz.correction;

import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The vectors of {@link SplitBounds}. Each has one part for each colour, which lies between theta * lower and theta *
 * upper. The first part also holds the fixed values.
 */
final class ColourVectors<V> implements Vectors<List<V>> {
    private final Engine<SmoothSubdomain, V> engine;
    private final BlockVectors<V> vectors;
    private final List<V> thetas;

    /** The partition of unity theta is each colour's depth over the sum of all. */
    ColourVectors(Engine<SmoothSubdomain, V> engine, List<V> depths) {
        this.engine = engine;
        this.vectors = new BlockVectors<>(engine);
        V total = sum(depths);
        this.thetas = depths.stream().map(depth -> vectors.over(depth, total)).toList();
    }

    List<V> thetas() {
        return thetas;
    }

    V sum(List<V> parts) {
        return vectors.prolong(
                new double[0], parts.stream().mapToDouble(part -> 1).toArray(), parts);
    }

    private List<V> each(IntFunction<V> part) {
        return IntStream.range(0, thetas.size()).mapToObj(part).toList();
    }

    @Override
    public List<V> start() {
        return of(vectors.start());
    }

    /** The parts of a feasible point. */
    List<V> of(V u) {
        V fixed = engine.map(
                List.of(u, sum(thetas)),
                (block, in) -> IntStream.range(0, in.get(0).length)
                        .mapToDouble(i -> in.get(1)[i] == 0 ? in.get(0)[i] : 0)
                        .toArray());
        return each(c -> vectors.addScaled(vectors.times(u, thetas.get(c)), c == 0 ? 1 : 0, fixed));
    }

    @Override
    public List<V> combine(double a, List<V> x, double b, List<V> y) {
        return each(c -> vectors.combine(a, x.get(c), b, y.get(c)));
    }

    @Override
    public double dot(List<V> x, List<V> y) {
        return IntStream.range(0, x.size())
                .mapToDouble(c -> vectors.dot(x.get(c), y.get(c)))
                .sum();
    }

    @Override
    public boolean isBounded() {
        return true;
    }

    /** Where theta is 0, the part never changes. */
    private static Bounds share(Bounds bounds, double[] theta) {
        Bounds share = new Bounds(new double[theta.length], new double[theta.length]);
        Arrays.setAll(share.lower(), i -> theta[i] == 0 ? Double.NEGATIVE_INFINITY : theta[i] * bounds.lower()[i]);
        Arrays.setAll(share.upper(), i -> theta[i] == 0 ? Double.POSITIVE_INFINITY : theta[i] * bounds.upper()[i]);
        return share;
    }

    @Override
    public List<V> project(List<V> x) {
        return each(c -> engine.map(
                List.of(x.get(c), thetas.get(c)),
                (block, in) -> share(block.bounds(), in.get(1)).project(in.get(0))));
    }

    /** Clips the step itself, because the difference of two projected points would lose a small step to rounding. */
    @Override
    public List<V> clip(List<V> x, List<V> d) {
        return each(c -> engine.map(
                List.of(x.get(c), d.get(c), thetas.get(c)),
                (block, in) -> BlockVectors.clip(share(block.bounds(), in.get(2)), in.get(0), in.get(1))));
    }

    @Override
    public double largestStep(List<V> x, List<V> d, double slack) {
        return IntStream.range(0, x.size())
                .mapToDouble(c -> Collections.min(engine.collect(
                        List.of(x.get(c), d.get(c), thetas.get(c)),
                        (block, in) -> share(block.bounds(), in.get(2)).largestStep(in.get(0), in.get(1), slack))))
                .min()
                .orElseThrow();
    }

    /** The parts are stored end to end. */
    @Override
    public List<VectorStore.Part> store(List<V> x, VectorStore store) {
        return IntStream.range(0, x.size())
                .boxed()
                .flatMap(c -> vectors.store(x.get(c), store, offset(c)).stream())
                .toList();
    }

    @Override
    public List<V> fetch(List<VectorStore.Part> stored, VectorStore store) {
        return each(c -> vectors.fetch(stored, store, offset(c)));
    }

    private long offset(int colour) {
        return (long) colour * engine.splitting().problem().size();
    }

    @Override
    public Scope<List<V>> scope() {
        Scope<V> scope = engine.scope();
        return live ->
                scope.keepOnly(Stream.concat(thetas.stream(), live.stream().flatMap(List::stream))
                        .toList());
    }
}
