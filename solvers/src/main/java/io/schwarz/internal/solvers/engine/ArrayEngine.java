package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.solvers.problem.Splitting;
import java.util.List;

/** An engine whose vectors are whole arrays in this process. A subclass says where the shards run. */
public abstract class ArrayEngine implements Engine<double[]> {
    private final Block whole;

    protected ArrayEngine(Splitting splitting) {
        this.whole = new Block(splitting, 0, splitting.problem().size());
    }

    /** Runs the task on every shard, and returns their contributions in a fixed order. */
    protected abstract <R> List<Shard.Contribution<R>> runShards(Task<R> task, int colour, List<double[]> inputs);

    @Override
    public final Splitting splitting() {
        return whole.splitting();
    }

    @Override
    public final double[] map(List<double[]> vectors, BlockFunction<double[]> function) {
        return function.apply(whole, vectors);
    }

    @Override
    public final <R> List<R> collect(List<double[]> vectors, BlockFunction<R> function) {
        return List.of(function.apply(whole, vectors));
    }

    @Override
    public final <R> Outcome<double[], R> run(Task<R> task, int colour, List<double[]> inputs) {
        return Shard.sum(task, runShards(task, colour, inputs), whole.to());
    }
}
