package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.runtime.Handover;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Runs passes over partitions of rows. A vector with an entry for each row stays in the partitions and never changes, so
 * a repeated task updates nothing twice.
 */
public final class RowEngine implements AutoCloseable {
    /** A vector that stays in the partitions, until a scope frees it or the engine closes. */
    public record Held(Parts<HeldPart> parts) {}

    /** What a pass is given for one partition: the small vectors whole, and its own part of the held ones. */
    public record Inputs(int partition, RowPartition rows, List<double[]> shared, List<double[]> held) {}

    /** Work on one partition. It changes none of its inputs, so it can be repeated. */
    public interface Pass<R extends Serializable> extends Parts.Work<Inputs, R> {}

    /** A partition's part of a new held vector, and what it sends back. */
    public record HeldPart(double[] values, PartialSum sum) implements Serializable {}

    /** A new held vector, and the terms of the sum of what the partitions sent back. */
    public record Kept(Held vector, List<PartialSum> sums) {}

    /** Changes a partition's rows, given the fold of each. */
    public interface ByFold extends Serializable {
        RowPartition on(RowPartition rows, int[] folds);
    }

    /** Changes a partition's rows by a matrix. */
    public interface Transform extends Serializable {
        RowPartition on(RowPartition rows, double[][] matrix);
    }

    /** Rows up to so many bytes are fitted faster on the driver of a cluster than by a job for each pass. */
    private static final long FEW_BYTES = 16 << 20;

    /** Where the executor is this process, the heap must hold the rows so many times. */
    private static final double COPIES_IN_HEAP = 10;

    private final Workers given;
    private Workers workers;
    private boolean movable;
    private Parts<RowPartition> rows;
    private int[] passes = new int[1]; // shared with its copies
    private int depth;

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
    public RowEngine cached() {
        rows = cache(rows, "rows");
        return this;
    }

    public <T extends Serializable> Parts<T> cache(Parts<T> parts, String name) {
        try {
            workers.cache(parts, name, true).collect(partition -> true);
            return parts;
        } catch (Throwable failure) {
            workers.release(parts);
            throw failure;
        }
    }

    /** Sets the levels of the tree that large sums go up. See {@link Parts#sums}. */
    public void setAggregationDepth(int levels) {
        depth = levels;
    }

    /** Lets the rows move to the driver's threads, which is right unless the user has chosen an engine. */
    public void allowGathering() {
        movable = true;
    }

    /** Moves to this process's threads if it may, and the rows are here anyway and a copy fits, or are few. */
    public void gather() {
        double most = Math.min(
                rows.resultLimit() / 2,
                workers.isLocal() ? Runtime.getRuntime().maxMemory() / COPIES_IN_HEAP : FEW_BYTES);
        if (movable
                && !isInProcess()
                && rows.collect(RowPartition::bytes).stream()
                                .mapToLong(bytes -> bytes)
                                .sum()
                        <= most) {
            Parts<RowPartition> old = rows;
            workers = new Threads(given.cores());
            rows = workers.of(Handover.collect(old));
            given.release(old);
        }
    }

    /** Where the rows are now. */
    public Workers workers() {
        return workers;
    }

    public boolean isInProcess() {
        return workers instanceof Threads;
    }

    /** An engine on what a function makes of these rows at each pass. It shares their cache, and must not be closed. */
    public RowEngine view(Parts<int[]> folds, ByFold change) {
        RowEngine view = new RowEngine(
                workers,
                rows.<int[], RowPartition>zip(
                        List.of(folds), (partition, own, others) -> change.on(own, others.get(0))));
        view.depth = depth;
        return view;
    }

    /** The same for a function of the rows alone. */
    public RowEngine view(Parts.Work<RowPartition, RowPartition> change) {
        RowEngine view = new RowEngine(workers, rows.map(change));
        view.depth = depth;
        return view;
    }

    /** An engine on a cached copy of the rows, which a function makes with the help of a matrix. Its passes count as this one's. */
    public RowEngine copy(double[][] matrix, Transform transform) {
        Workers.Sent<double[][]> sent = workers.broadcast(matrix);
        RowEngine copy = new RowEngine(workers, rows.map(own -> transform.on(own, sent.value())));
        copy.depth = depth;
        copy.passes = passes;
        passes[0]++;
        return copy.cached();
    }

    /** Replaces the rows by what a function makes of them. */
    public void change(Parts<int[]> folds, ByFold change) {
        replace(view(folds, change).rows);
    }

    /** How many numbers a sum may have. The driver is given several terms of it, within the limit on a job's results. */
    public double mostNumbers() {
        int terms = Math.min(partitions(), Math.max(Parts.FEW, (int) Math.sqrt(partitions()) + 1));
        return rows.resultLimit() / Double.BYTES / (2 + terms);
    }

    public Parts<RowPartition> rows() {
        return rows;
    }

    public int partitions() {
        return rows.count();
    }

    /** How many tasks can run at once. */
    public int cores() {
        return workers.cores();
    }

    /** How many passes it has made. */
    public int passes() {
        return passes[0];
    }

    private <R extends Serializable, T> T pass(
            Pass<R> pass, List<double[]> shared, List<Held> held, Function<Parts<R>, T> end) {
        passes[0]++;
        return workers.sharing(
                shared,
                sent -> end.apply(rows.zip(
                        held.stream().map(Held::parts).toList(),
                        (partition, own, parts) -> pass.on(new Inputs(
                                partition,
                                own,
                                sent.stream().map(Workers.Sent::value).toList(),
                                parts.stream().map(HeldPart::values).toList())))));
    }

    /** The results in the order of the partitions. */
    public <R extends Serializable> List<R> run(Pass<R> pass, List<double[]> shared, List<Held> held) {
        return pass(pass, shared, held, results -> results.collect(result -> result));
    }

    /** The terms of the sum of the results, which have up to so many numbers each. */
    public <R extends Serializable> List<R> sums(
            Pass<R> pass, Parts.Work<List<R>, R> adder, double numbers, List<double[]> shared, List<Held> held) {
        return pass(
                pass, shared, held, results -> results.sums(result -> result, adder, Double.BYTES * numbers, depth));
    }

    /** Makes a new held vector. The products that come back have up to so many numbers. */
    public Kept keep(Pass<HeldPart> pass, int numbers, List<double[]> shared, List<Held> held) {
        return pass(
                pass,
                shared,
                held,
                results -> new Kept(
                        new Held(results),
                        workers.hold(results)
                                .sums(HeldPart::sum, PartialSum::sum, (double) Double.BYTES * numbers, depth)));
    }

    /** A new held vector, and nothing else. */
    public Held keep(Pass<double[]> pass, List<Held> held) {
        return keep(in -> new HeldPart(pass.on(in), PartialSum.of()), 0, List.of(), held)
                .vector();
    }

    /** The vectors that are held from now on. */
    public Scope<Held> scope() {
        Scope<Parts<?>> scope = workers.scope();
        return live -> scope.keepOnly(live.stream().<Parts<?>>map(Held::parts).toList());
    }

    /** Replaces the rows. */
    public void change(Parts.Work<RowPartition, RowPartition> change) {
        replace(rows.map(change));
    }

    /** Deals the rows out evenly to so many partitions, each of which assembles the blocks that it is given. */
    public void deal(int count, Parts.Work<List<RowBlock>, RowPartition> assembly) {
        exchange(count, (source, partition) -> partition.deal(count, source), assembly);
    }

    /** The same, where a function says which rows go to which partition. */
    public void regroup(
            int count,
            Parts.Work<RowPartition, Map<Integer, ArrayList<RowBlock>>> route,
            Parts.Work<List<RowBlock>, RowPartition> assembly) {
        exchange(count, (source, partition) -> route.on(partition), assembly);
    }

    private interface Route extends Serializable {
        Map<Integer, ArrayList<RowBlock>> of(int source, RowPartition rows);
    }

    private void exchange(int count, Route route, Parts.Work<List<RowBlock>, RowPartition> assembly) {
        replace(rows.<ArrayList<RowBlock>>exchange(count, route::of)
                .map(received ->
                        assembly.on(received.stream().flatMap(List::stream).toList())));
    }

    /** Frees the rows of a copy. */
    public void release() {
        workers.release(rows);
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
