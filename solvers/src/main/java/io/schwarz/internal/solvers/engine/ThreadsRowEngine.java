package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the partitions on this process's common pool, without Spark. */
public final class ThreadsRowEngine implements RowEngine {
    private record Pieces(List<double[]> pieces) implements Held {}

    private final int cores;
    private final boolean parallel;
    private List<RowPartition> partitions;

    /** Unless {@code parallel}, the partitions run in turn on the caller's thread. */
    public ThreadsRowEngine(List<RowPartition> partitions, int cores, boolean parallel) {
        this.partitions = partitions;
        this.cores = cores;
        this.parallel = parallel;
    }

    private IntStream each(int count) {
        return parallel ? IntStream.range(0, count).parallel() : IntStream.range(0, count);
    }

    @Override
    public int partitions() {
        return partitions.size();
    }

    @Override
    public int cores() {
        return cores;
    }

    @Override
    public <R extends Serializable> List<R> run(Pass<R> pass, List<double[]> shared, List<Held> held) {
        return each(partitions())
                .mapToObj(p -> pass.on(new Inputs(
                        p,
                        partitions.get(p),
                        shared,
                        held.stream()
                                .map(vector -> ((Pieces) vector).pieces.get(p))
                                .toList())))
                .toList();
    }

    @Override
    public <R extends Serializable> Kept<R> keep(Pass<Piecewise<R>> pass, List<double[]> shared, List<Held> held) {
        List<Piecewise<R>> results = run(pass, shared, held);
        return new Kept<>(
                new Pieces(results.stream().map(Piecewise::piece).toList()),
                results.stream().map(Piecewise::tally).toList());
    }

    @Override
    public void change(Change change) {
        partitions =
                each(partitions()).mapToObj(partitions::get).map(change::apply).toList();
    }

    @Override
    public void deal(int count, int width, boolean compact) {
        List<List<List<RowBlock>>> dealt = each(partitions())
                .mapToObj(p -> partitions.get(p).deal(count, p, width))
                .toList();
        partitions = each(count)
                .mapToObj(hand -> {
                    List<RowBlock> blocks = dealt.stream()
                            .flatMap(hands -> hands.get(hand).stream())
                            .toList();
                    return compact ? RowPartition.compact(blocks, width) : RowPartition.of(blocks, width);
                })
                .toList();
    }

    @Override
    public void close() {
        // It holds only memory.
    }
}
