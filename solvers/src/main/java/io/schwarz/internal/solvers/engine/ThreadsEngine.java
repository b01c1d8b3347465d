package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.problem.Splitting;
import java.util.List;
import java.util.stream.Stream;

/** Runs the shards in this process, without Spark. */
public final class ThreadsEngine extends ArrayEngine {
    private final List<Shard> shards;
    private final boolean parallel;

    /** Splits the work into so many shards, which run on the common pool. */
    public ThreadsEngine(Splitting splitting, int shards) {
        this(splitting, shards, true);
    }

    /** Unless {@code parallel}, the shards run in turn on the caller's thread, which gives the same bits. */
    public ThreadsEngine(Splitting splitting, int shards, boolean parallel) {
        super(splitting, shards);
        this.parallel = parallel;
        this.shards = each(groups().stream())
                .map(numbers -> new Shard(splitting, numbers.stream()))
                .toList();
    }

    private <T> Stream<T> each(Stream<T> items) {
        return parallel ? items.parallel() : items;
    }

    @Override
    protected <R> List<Shard.Contribution<R>> runShards(
            List<Integer> chosen, Task<R> task, int colour, List<double[]> inputs) {
        return each(chosen.stream())
                .map(shard -> shards.get(shard).run(task, colour, inputs))
                .toList();
    }

    @Override
    public String kernels() {
        return String.join("+", Kernels.inUse());
    }

    @Override
    public void close() {
        // It holds only memory.
    }
}
