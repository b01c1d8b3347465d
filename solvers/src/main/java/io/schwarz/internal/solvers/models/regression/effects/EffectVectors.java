package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.space.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The algebra of {@link Coefficients}. Each operation is a pass over the groups. */
final class EffectVectors implements Vectors<Coefficients> {
    private final Design design;
    private final Panels panels;
    private final Coefficients start;
    private final Supplier<Stream<Panels.Held>> remembered;

    /** It starts with all groups at 0. What is {@code remembered} outlives every scope. */
    EffectVectors(Design design, double[] rest, Supplier<Stream<Panels.Held>> remembered) {
        this.design = design;
        this.remembered = remembered;
        panels = design.panels();
        start = new Coefficients(
                panels.keep(in -> Panels.Kept.of(new double[in.panel().groups()]), 0, List.of(), List.of()), rest);
    }

    @Override
    public Coefficients start() {
        return start;
    }

    @Override
    public Coefficients combine(double a, Coefficients x, double b, Coefficients y) {
        return new Coefficients(
                panels.keep(
                        in -> Panels.Kept.of(Dense.combine(a, in.held(0), b, in.held(1))),
                        0,
                        List.of(),
                        List.of(x.groups(), y.groups())),
                Dense.combine(a, x.rest(), b, y.rest()));
    }

    @Override
    public double dot(Coefficients x, Coefficients y) {
        return Dense.dot(x.rest(), y.rest(), design.unknowns())
                + panels.sum(
                                in -> new double[] {
                                    Dense.dot(in.held(0), in.held(1), in.panel().groups())
                                },
                                1,
                                List.of(),
                                List.of(x.groups(), y.groups()))[0];
    }

    @Override
    public boolean isBounded() {
        return false;
    }

    @Override
    public Coefficients project(Coefficients x) {
        return x;
    }

    @Override
    public double largestStep(Coefficients x, Coefficients d, double slack) {
        return Double.POSITIVE_INFINITY;
    }

    /** Each partition writes its groups in a range of its own, after that of the driver. */
    @Override
    public List<VectorStore.Part> store(Coefficients x, VectorStore store) {
        List<VectorStore.Part> parts = store.put(0, x.rest());
        parts.addAll(panels.reduce(
                in -> store.put((in.partition() + 1L) << 32, in.held(0)),
                all -> all.stream().flatMap(List::stream).collect(Collectors.toCollection(ArrayList::new)),
                1,
                List.of(),
                List.of(x.groups())));
        return parts;
    }

    @Override
    public Coefficients fetch(List<VectorStore.Part> parts, VectorStore store) {
        return new Coefficients(
                panels.keep(
                        in -> Panels.Kept.of(store.get(
                                parts, (in.partition() + 1L) << 32, in.panel().groups())),
                        0,
                        List.of(),
                        List.of()),
                store.get(parts, 0, start.rest().length));
    }

    @Override
    public Scope<Coefficients> scope() {
        Scope<Parts<?>> held = panels.workers.scope();
        return live -> held.keepOnly(Stream.concat(live.stream().map(Coefficients::groups), remembered.get())
                .<Parts<?>>map(Panels.Held::parts)
                .toList());
    }
}
