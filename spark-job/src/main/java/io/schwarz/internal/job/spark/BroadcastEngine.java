package io.schwarz.internal.job.spark;

import io.schwarz.internal.partitioners.spark.ColourPartitioner;
import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.engine.ArrayEngine;
import io.schwarz.internal.solvers.engine.Doubles;
import io.schwarz.internal.solvers.engine.Shard;
import io.schwarz.internal.solvers.engine.Task;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.problem.LocalProblem;
import io.schwarz.internal.solvers.problem.Splitting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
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
    private final JavaRDD<Shard> shards;
    private final VectorBroadcasts vectors;

    /** The first job builds and caches the local problems, in at most so many partitions. */
    public BroadcastEngine(JavaSparkContext context, Splitting splitting, int partitions) {
        super(splitting);
        this.splitting = context.broadcast(new Parcel<>(splitting));
        this.vectors = new VectorBroadcasts(context);
        this.shards = shards(subdomains(context, this.splitting, partitions), this.splitting)
                .setName("subdomains")
                .persist(StorageLevel.MEMORY_ONLY());
    }

    /** The subdomains keyed by colour and number. Each partition makes its own, so there is no shuffle. */
    private static JavaPairRDD<Placement.Key, LocalProblem> subdomains(
            JavaSparkContext context, Broadcast<Parcel<Splitting>> splitting, int cores) {
        int partitions = partitioner(splitting, cores).numPartitions();
        return context.parallelize(IntStream.range(0, partitions).boxed().toList(), partitions)
                .flatMapToPair(partition -> {
                    IntFunction<LocalProblem> builder =
                            splitting.value().value().locals().builder();
                    return partitioner(splitting, cores).keys(partition).stream()
                            .map(key -> new Tuple2<>(key, builder.apply(key.number())))
                            .iterator();
                });
    }

    private static ColourPartitioner partitioner(Broadcast<Parcel<Splitting>> splitting, int cores) {
        return new ColourPartitioner(new Placement(splitting.value().value().colours(), cores));
    }

    /** One object a partition: Spark measures every element that it caches, which would cost more than building them. */
    private static JavaRDD<Shard> shards(
            JavaPairRDD<Placement.Key, LocalProblem> subdomains, Broadcast<Parcel<Splitting>> splitting) {
        return subdomains.mapPartitions(pairs -> {
            Map<Placement.Key, LocalProblem> locals = new LinkedHashMap<>();
            pairs.forEachRemaining(pair -> locals.put(pair._1(), pair._2()));
            return List.of(new Shard(splitting.value().value().coarse(), locals))
                    .iterator();
        });
    }

    @Override
    protected <R> List<Shard.Contribution<R>> runShards(Task<R> task, int colour, List<double[]> inputs) {
        return Jobs.run(shards, new RunTask<>(task, colour, vectors.forJob(inputs)));
    }

    private record RunTask<R>(Task<R> task, int colour, List<Broadcast<Doubles>> inputs)
            implements Jobs.Work<Shard, Shard.Contribution<R>> {
        @Override
        public Shard.Contribution<R> on(Shard shard) {
            return shard.run(
                    task,
                    colour,
                    inputs.stream().map(input -> input.value().values()).toList());
        }
    }

    @Override
    public String kernels() {
        Set<String> names = new LinkedHashSet<>();
        if (!shards.context().isLocal()) {
            Jobs.run(shards, shard -> new ArrayList<>(Kernels.inUse())).forEach(names::addAll);
        }
        names.addAll(Kernels.inUse());
        return String.join("+", names);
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
