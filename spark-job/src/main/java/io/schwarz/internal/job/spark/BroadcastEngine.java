package io.schwarz.internal.job.spark;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.partitioners.spark.ColourPartitioner;
import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.engine.ArrayEngine;
import io.schwarz.internal.solvers.engine.Doubles;
import io.schwarz.internal.solvers.engine.Shard;
import io.schwarz.internal.solvers.engine.Task;
import io.schwarz.internal.solvers.problem.Splitting;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Keeps the vectors on the driver and the local problems on the executors. Each task is one job: its inputs are
 * broadcast, every partition returns the entries that it touched, and the driver adds them in the partitions' order.
 */
public final class BroadcastEngine extends ArrayEngine {
    private final Broadcast<Parcel<Splitting>> splitting;
    private final JavaRDD<Parcel<Rebuildable<Shard>>> shards;
    private final VectorBroadcasts vectors;

    /** The first job builds and caches the local problems, in at most so many partitions. */
    public BroadcastEngine(JavaSparkContext context, Splitting splitting, int partitions) {
        super(splitting, partitions);
        this.splitting = context.broadcast(new Parcel<>(splitting));
        this.vectors = new VectorBroadcasts(context);
        this.shards = shards(
                        context, this.splitting, new ColourPartitioner(new Placement(splitting.colours(), partitions)))
                .setName("subdomains")
                .persist(StorageLevel.MEMORY_ONLY());
    }

    /**
     * The subdomains are keyed by colour and number, and each partition is given its own, so there is no shuffle. They
     * are cached as one object: Spark measures every element, which would cost more than building it.
     */
    private static JavaRDD<Parcel<Rebuildable<Shard>>> shards(
            JavaSparkContext context, Broadcast<Parcel<Splitting>> splitting, ColourPartitioner partitioner) {
        int count = partitioner.numPartitions();
        JavaPairRDD<Placement.Key, Integer> subdomains = context.parallelize(
                        IntStream.range(0, count).boxed().toList(), count)
                .flatMapToPair(partition -> new ColourPartitioner(
                                new Placement(splitting.value().value().colours(), count))
                        .keys(partition).stream()
                                .map(key -> new Tuple2<>(key, key.number()))
                                .iterator());
        return subdomains.mapPartitions(pairs -> {
            IntList numbers = new IntList();
            pairs.forEachRemaining(pair -> numbers.add(pair._2()));
            return List.of(new Parcel<>(new Rebuildable<>(
                            () -> new Shard(splitting.value().value(), IntStream.of(numbers.toArray())))))
                    .iterator();
        });
    }

    @Override
    protected <R> List<Shard.Contribution<R>> runShards(
            List<Integer> chosen, Task<R> task, int colour, List<double[]> inputs) {
        return vectors.during(inputs, sent -> Jobs.run(shards, chosen, new RunTask<>(task, colour, sent)));
    }

    private record RunTask<R>(Task<R> task, int colour, List<Broadcast<Doubles>> inputs)
            implements Jobs.Work<Parcel<Rebuildable<Shard>>, Shard.Contribution<R>> {
        @Override
        public Shard.Contribution<R> on(Parcel<Rebuildable<Shard>> shard) {
            return shard.value()
                    .get()
                    .run(
                            task,
                            colour,
                            inputs.stream().map(input -> input.value().values()).toList());
        }
    }

    @Override
    public String kernels() {
        return Jobs.kernels(shards);
    }

    @Override
    public void close() {
        if (!shards.context().isStopped()) {
            vectors.close();
            shards.unpersist(true);
            splitting.destroy(true);
        }
    }
}
