package io.schwarz.internal.job.spark;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.engine.Doubles;
import io.schwarz.internal.solvers.engine.RowEngine;
import io.schwarz.internal.solvers.engine.Scope;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Keeps rows, and vectors that have an entry for each row, cached in their partitions. A held vector is an RDD that
 * never changes, so a repeated task updates nothing twice. Its lineage is cut as it is made.
 */
public final class SparkRowEngine implements RowEngine {
    /** So many of the input's partitions may be joined, as long as every core keeps one. */
    private static final int JOINED = 16;

    private record Pieces(JavaRDD<? extends Parcel<?>> rdd) implements Held {}

    private final JavaSparkContext context;
    private final VectorBroadcasts broadcasts;
    private final HeldRdds vectors;
    private JavaRDD<Parcel<RowPartition>> rows;
    private boolean ownsRows = true;

    /** Reads the blocks into the cache. */
    public SparkRowEngine(JavaRDD<RowBlock> blocks, int width) {
        context = JavaSparkContext.fromSparkContext(blocks.context());
        broadcasts = new VectorBroadcasts(context);
        vectors = new HeldRdds(context.sc());
        int count = Math.max(context.defaultParallelism(), blocks.getNumPartitions() / JOINED);
        rows = cached(joined(blocks, count).mapPartitions(all -> one(new Parcel<>(RowPartition.of(list(all), width)))));
    }

    private SparkRowEngine(SparkRowEngine owner) {
        context = owner.context;
        broadcasts = new VectorBroadcasts(context);
        vectors = new HeldRdds(context.sc());
        rows = owner.rows;
        ownsRows = false;
    }

    /** An engine on the same rows, which leaves them as they are. */
    public SparkRowEngine borrowed() {
        return new SparkRowEngine(this);
    }

    /** Joins neighbours. Spark's coalescing follows the hosts, so it is left out where there is nothing to join. */
    private static JavaRDD<RowBlock> joined(JavaRDD<RowBlock> blocks, int count) {
        return blocks.getNumPartitions() > count ? blocks.coalesce(count) : blocks;
    }

    private static JavaRDD<Parcel<RowPartition>> cached(JavaRDD<Parcel<RowPartition>> partitions) {
        partitions.setName("rows").persist(StorageLevel.MEMORY_AND_DISK());
        try {
            Jobs.run(partitions, partition -> true);
            return partitions;
        } catch (Throwable failure) {
            partitions.unpersist(true);
            throw failure;
        }
    }

    private static <T> Iterator<T> one(T element) {
        return List.of(element).iterator();
    }

    private static <T> List<T> list(Iterator<T> elements) {
        List<T> list = new ArrayList<>();
        elements.forEachRemaining(list::add);
        return list;
    }

    @Override
    public int partitions() {
        return rows.getNumPartitions();
    }

    @Override
    public int cores() {
        return context.defaultParallelism();
    }

    /** The rows themselves, for an engine in this process. */
    public List<RowPartition> collect() {
        return Jobs.run(rows, Parcel::value);
    }

    private record Call<R extends Serializable>(Pass<R> pass, List<Broadcast<Doubles>> shared)
            implements Jobs.Work<Parcel<RowPartition>, R> {
        @Override
        public R on(Parcel<RowPartition> partition) {
            return on(partition.value(), List.of());
        }

        R on(RowPartition partition, List<double[]> held) {
            return pass.on(new Inputs(
                    TaskContext.getPartitionId(),
                    partition,
                    shared.stream().map(vector -> vector.value().values()).toList(),
                    held));
        }
    }

    @Override
    public <R extends Serializable> List<R> run(Pass<R> pass, List<double[]> shared, List<Held> held) {
        Call<R> call = new Call<>(pass, broadcasts.forJob(shared));
        return held.isEmpty() ? Jobs.run(rows, call) : Jobs.run(zipped(call, held), Parcel::value);
    }

    private <R extends Serializable> JavaRDD<Parcel<R>> zipped(Call<R> call, List<Held> held) {
        List<JavaRDD<? extends Parcel<?>>> rdds = new ArrayList<>(List.of(rows));
        held.forEach(vector -> rdds.add(((Pieces) vector).rdd));
        int count = held.size();
        return HeldRdds.zip(
                rdds,
                elements -> call.on(
                        (RowPartition) elements.get(0),
                        elements.subList(1, 1 + count).stream()
                                .map(piece -> ((Piecewise<?>) piece).piece())
                                .toList()));
    }

    @Override
    public Scope<Held> scope() {
        Scope<Integer> rdds = vectors.scope();
        return live -> rdds.keepOnly(
                live.stream().map(vector -> ((Pieces) vector).rdd.id()).toList());
    }

    @Override
    public <R extends Serializable> Kept<R> keep(Pass<Piecewise<R>> pass, List<double[]> shared, List<Held> held) {
        JavaRDD<Parcel<Piecewise<R>>> results = zipped(new Call<>(pass, broadcasts.forJob(shared)), held);
        vectors.hold(results);
        List<R> tallies = Jobs.run(results, result -> result.value().tally());
        return new Kept<>(new Pieces(results), tallies);
    }

    @Override
    public void change(Change change) {
        replace(rows.map(partition -> new Parcel<>(change.apply(partition.value()))));
    }

    /** Whole blocks are shuffled, and put in the order of their sources, whichever arrives first. */
    @Override
    public void deal(int count, int width, boolean compact) {
        JavaPairRDD<Integer, Tuple2<Integer, Parcel<ArrayList<RowBlock>>>> hands = rows.flatMapToPair(partition -> {
            int source = TaskContext.getPartitionId();
            List<List<RowBlock>> dealt = partition.value().deal(count, source, width);
            return IntStream.range(0, count)
                    .mapToObj(hand ->
                            new Tuple2<>(hand, new Tuple2<>(source, new Parcel<>(new ArrayList<>(dealt.get(hand))))))
                    .iterator();
        });
        replace(hands.partitionBy(new HashPartitioner(count)).mapPartitions(received -> {
            List<RowBlock> blocks = list(received).stream()
                    .map(Tuple2::_2)
                    .sorted(Comparator.comparing(Tuple2::_1))
                    .flatMap(hand -> hand._2().value().stream())
                    .toList();
            return one(new Parcel<>(compact ? RowPartition.compact(blocks, width) : RowPartition.of(blocks, width)));
        }));
    }

    private void replace(JavaRDD<Parcel<RowPartition>> next) {
        JavaRDD<Parcel<RowPartition>> old = rows;
        rows = cached(next);
        if (ownsRows) {
            old.unpersist(true);
        }
        ownsRows = true;
    }

    @Override
    public void close() {
        if (!context.sc().isStopped()) {
            vectors.close();
            broadcasts.close();
            if (ownsRows) {
                rows.unpersist(true);
            }
        }
    }
}
