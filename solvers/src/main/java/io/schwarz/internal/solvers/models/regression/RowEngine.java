package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs passes over partitions of rows. A vector with an entry for each row stays in the partitions and never changes, so
 * a repeated task updates nothing twice.
 */
public final class RowEngine implements AutoCloseable {
    /** A vector that stays in the partitions, until a scope frees it or the engine closes. */
    record Held(Parts<Piecewise> pieces) {}

    /** What a pass is given for one partition: the small vectors whole, and its own piece of the held ones. */
    record Inputs(int partition, RowPartition rows, List<double[]> shared, List<double[]> held) {}

    /** Work on one partition. It changes none of its inputs, so it can be repeated. */
    interface Pass<R extends Serializable> extends Parts.Work<Inputs, R> {}

    /** A partition's piece of a new held vector, and what it sends back. */
    record Piecewise(double[] piece, Tally tally) implements Serializable {}

    /** A new held vector, and the terms of the sum of what the partitions sent back. */
    record Kept(Held vector, List<Tally> tallies) {}

    /** Works on a partition's rows with a number for each. */
    interface WithLots extends Serializable {
        RowPartition on(RowPartition rows, int[] lots);
    }

    /** Rows up to so many bytes are fitted faster on the driver of a cluster than by a job for each pass. */
    private static final long FEW_BYTES = 16 << 20;

    /** Where the executor is this process, the heap must hold the rows so many times. */
    private static final double COPIES_IN_HEAP = 10;

    private final Workers given;
    private Workers workers;
    private boolean movable;
    private Parts<RowPartition> rows;
    private int passes;
    private Parts.Tree tree = Parts.Tree.USUAL;

    /** On rows that are cached already. It leaves them as they are, and closes the workers. */
    public RowEngine(Workers workers, Parts<RowPartition> rows) {
        this.given = workers;
        this.workers = workers;
        this.rows = rows;
    }

    /** Reads the rows into the cache. */
    public static RowEngine load(Workers workers, Parts<RowPartition> rows) {
        return new RowEngine(workers, rows).cached();
    }

    /** The same engine, once its rows are in the cache. */
    RowEngine cached() {
        rows = cache(rows, "rows");
        return this;
    }

    <T extends Serializable> Parts<T> cache(Parts<T> parts, String name) {
        try {
            workers.cache(parts, name, true).collect(partition -> true);
            return parts;
        } catch (Throwable failure) {
            workers.release(parts);
            throw failure;
        }
    }

    public void sumBy(Parts.Tree shape) {
        tree = shape;
    }

    /** Lets the rows leave their workers, where nobody has asked for those. */
    public void allowGathering() {
        movable = true;
    }

    /** Moves to this process's threads if it may, and the rows are here anyway and a copy fits, or are few. */
    public void gather() {
        double most = Math.min(
                tree.limit() / 2, workers.isLocal() ? Runtime.getRuntime().maxMemory() / COPIES_IN_HEAP : FEW_BYTES);
        if (movable
                && !isInProcess()
                && rows.collect(RowPartition::bytes).stream()
                                .mapToLong(bytes -> bytes)
                                .sum()
                        <= most) {
            Parts<RowPartition> old = rows;
            workers = new Threads(given.cores());
            rows = workers.of(old.collect(own -> own));
            given.release(old);
        }
    }

    public boolean isInProcess() {
        return workers instanceof Threads;
    }

    /** An engine on what a function makes of these rows at each pass. It shares their cache, and must not be closed. */
    RowEngine view(Parts<int[]> lots, WithLots change) {
        RowEngine view = new RowEngine(
                workers,
                rows.<int[], RowPartition>zip(
                        List.of(lots), (partition, own, others) -> change.on(own, others.get(0))));
        view.tree = tree;
        return view;
    }

    /** Works with an engine on a copy of some of the rows. All of that counts as one pass. */
    <R> R onCopy(Parts.Work<RowPartition, RowPartition> picker, Function<RowEngine, R> work) {
        passes++;
        RowEngine copy = new RowEngine(workers, cache(rows.map(picker), "some rows"));
        copy.tree = tree;
        try {
            return work.apply(copy);
        } finally {
            workers.release(copy.rows);
        }
    }

    void change(Parts<int[]> lots, WithLots change) {
        replace(view(lots, change).rows);
    }

    /** How many numbers a sum may have, since the driver is given several terms of it. */
    double mostNumbers() {
        return tree.limit()
                / Double.BYTES
                / (2
                        + Math.min(
                                partitions(),
                                Math.max(Parts.FEW, tree.depth() == 1 ? partitions() : Math.sqrt(partitions()) + 1)));
    }

    public Parts<RowPartition> rows() {
        return rows;
    }

    int partitions() {
        return rows.count();
    }

    /** How many tasks can run at once. */
    int cores() {
        return workers.cores();
    }

    /** How many passes it has made. */
    int passes() {
        return passes;
    }

    private <R extends Serializable, T> T pass(
            Pass<R> pass, List<double[]> shared, List<Held> held, Function<Parts<R>, T> end) {
        passes++;
        return workers.sharing(
                shared,
                sent -> end.apply(rows.zip(
                        held.stream().map(Held::pieces).toList(),
                        (partition, own, pieces) -> pass.on(new Inputs(
                                partition,
                                own,
                                sent.stream().map(Workers.Sent::value).toList(),
                                pieces.stream().map(Piecewise::piece).toList())))));
    }

    /** The results in the order of the partitions. */
    <R extends Serializable> List<R> run(Pass<R> pass, List<double[]> shared, List<Held> held) {
        return pass(pass, shared, held, results -> results.collect(result -> result));
    }

    /** The terms of the sum of the results, which have up to so many numbers each. */
    <R extends Serializable> List<R> sums(
            Pass<R> pass, Parts.Work<List<R>, R> adder, double numbers, List<double[]> shared, List<Held> held) {
        return pass(pass, shared, held, results -> results.sums(result -> result, adder, Double.BYTES * numbers, tree));
    }

    /** The tallies' images have up to so many numbers. */
    Kept keep(Pass<Piecewise> pass, int numbers, List<double[]> shared, List<Held> held) {
        return pass(
                pass,
                shared,
                held,
                results -> new Kept(
                        new Held(results),
                        workers.hold(results)
                                .sums(Piecewise::tally, Tally::sum, (double) Double.BYTES * numbers, tree)));
    }

    /** A new held vector, and nothing else. */
    Held keep(Pass<double[]> pass, List<Held> held) {
        return keep(in -> new Piecewise(pass.on(in), Tally.of()), 0, List.of(), held)
                .vector();
    }

    /** The vectors that are held from now on. */
    Scope<Held> scope() {
        Scope<Parts<?>> scope = workers.scope();
        return live -> scope.keepOnly(live.stream().<Parts<?>>map(Held::pieces).toList());
    }

    /** Replaces the rows. */
    void change(Parts.Work<RowPartition, RowPartition> change) {
        replace(rows.map(change));
    }

    /** Deals the rows out evenly to so many partitions, {@code compact} ones if asked. */
    void deal(int count, int width, boolean compact) {
        replace(rows.<ArrayList<RowBlock>>exchange(count, (source, partition) -> {
                    List<List<RowBlock>> dealt = partition.deal(count, source, width);
                    return IntStream.range(0, count)
                            .boxed()
                            .collect(Collectors.toMap(hand -> hand, hand -> new ArrayList<>(dealt.get(hand))));
                })
                .map(hands -> {
                    List<RowBlock> blocks = hands.stream().flatMap(List::stream).toList();
                    return compact ? RowPartition.compact(blocks, width) : RowPartition.of(blocks, width);
                }));
    }

    private void replace(Parts<RowPartition> next) {
        Parts<RowPartition> old = rows;
        rows = cache(next, "rows");
        workers.release(old);
    }

    @Override
    public void close() {
        if (!workers.equals(given)) {
            workers.close();
        }
        given.close();
    }
}
