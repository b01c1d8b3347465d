package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.problem.LocalProblem;
import io.schwarz.internal.solvers.problem.Splitting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs the shards on this process's common pool, without Spark. */
public final class ThreadsEngine extends ArrayEngine {
    private final List<Shard> shards;

    /** Splits the work among so many threads. With one, all of it runs on the caller's. */
    public ThreadsEngine(Splitting splitting, int threads) {
        super(splitting);
        Placement placement = new Placement(splitting.colours(), threads);
        shards = IntStream.range(0, placement.taskCount())
                .parallel()
                .mapToObj(task -> shard(splitting, placement.keys(task)))
                .toList();
    }

    private static Shard shard(Splitting splitting, List<Placement.Key> keys) {
        IntFunction<LocalProblem> builder = splitting.locals().builder();
        Map<Placement.Key, LocalProblem> locals = new LinkedHashMap<>();
        keys.forEach(key -> locals.put(key, builder.apply(key.number())));
        return new Shard(splitting.coarse(), locals);
    }

    @Override
    protected <R> List<Shard.Contribution<R>> runShards(Task<R> task, int colour, List<double[]> inputs) {
        return shards.parallelStream()
                .map(shard -> shard.run(task, colour, inputs))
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
