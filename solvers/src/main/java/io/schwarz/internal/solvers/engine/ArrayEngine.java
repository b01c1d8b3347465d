package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.problem.Splitting;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** An engine whose vectors are whole arrays in this process. A subclass says where the shards run. */
public abstract class ArrayEngine implements Engine<double[]> {
    private final Block whole;
    private final List<BitSet> groups;

    protected ArrayEngine(Splitting splitting, int shards) {
        this.whole = new Block(splitting, 0, splitting.problem().size());
        Placement placement = new Placement(splitting.colours(), shards);
        this.groups = IntStream.range(0, placement.taskCount())
                .mapToObj(shard -> {
                    BitSet numbers = new BitSet();
                    placement.keys(shard).forEach(key -> numbers.set(key.number()));
                    return numbers;
                })
                .toList();
    }

    @Override
    public final List<BitSet> groups() {
        return groups;
    }

    /** Runs the task on some shards, and returns their contributions in a fixed order. */
    protected abstract <R> List<Shard.Contribution<R>> runShards(
            List<Integer> chosen, Task<R> task, int colour, List<double[]> inputs);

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
        List<Integer> chosen = IntStream.range(0, groups.size())
                .filter(shard -> task.concerns(groups.get(shard)))
                .boxed()
                .toList();
        return Shard.sum(task, runShards(chosen, task, colour, inputs), whole.to());
    }
}
