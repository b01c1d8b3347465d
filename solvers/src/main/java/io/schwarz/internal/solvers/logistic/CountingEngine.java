package io.schwarz.internal.solvers.logistic;

import io.schwarz.internal.solvers.engine.RowEngine;
import io.schwarz.internal.solvers.engine.Scope;
import java.io.Serializable;
import java.util.List;

/** Counts an engine's passes. */
final class CountingEngine implements RowEngine {
    private final RowEngine engine;
    int passes;

    CountingEngine(RowEngine engine) {
        this.engine = engine;
    }

    @Override
    public int partitions() {
        return engine.partitions();
    }

    @Override
    public int cores() {
        return engine.cores();
    }

    @Override
    public <R extends Serializable> List<R> run(Pass<R> pass, List<double[]> shared, List<Held> held) {
        passes++;
        return engine.run(pass, shared, held);
    }

    @Override
    public <R extends Serializable> Kept<R> keep(Pass<Piecewise<R>> pass, List<double[]> shared, List<Held> held) {
        passes++;
        return engine.keep(pass, shared, held);
    }

    @Override
    public void change(Change change) {
        engine.change(change);
    }

    @Override
    public void deal(int partitions, int width, boolean compact) {
        engine.deal(partitions, width, compact);
    }

    @Override
    public void close() {
        engine.close();
    }

    @Override
    public Scope<Held> scope() {
        return engine.scope();
    }
}
