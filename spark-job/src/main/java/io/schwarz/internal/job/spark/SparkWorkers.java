package io.schwarz.internal.job.spark;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.partitioners.spark.ColourPartitioner;
import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Partitions on a context's executors. They change no setting of it, and leave nothing in it once closed. */
public final class SparkWorkers implements Workers {
    /** So many of an input's partitions may be joined, as long as every core keeps one. */
    private static final int JOINED = 16;

    private final JavaSparkContext context;
    private final int cores;
    private final VectorBroadcasts vectors;
    private final List<Broadcast<?>> broadcasts = Collections.synchronizedList(new ArrayList<>());
    private final Set<Integer> cached = new HashSet<>();
    private final NavigableSet<Integer> held = new TreeSet<>();

    public SparkWorkers(JavaSparkContext context) {
        this.context = context;
        this.cores = Capacity.cores(context);
        this.vectors = new VectorBroadcasts(context);
    }

    /** An engine on the rows of an RDD, which it reads into the cache. */
    public static RowEngine rows(JavaRDD<RowBlock> blocks, int width) {
        SparkWorkers workers = new SparkWorkers(JavaSparkContext.fromSparkContext(blocks.context()));
        int count = Math.max(workers.cores(), blocks.getNumPartitions() / JOINED);

        return RowEngine.load(
                workers, RddParts.gathered(Neighbours.joined(blocks, count), some -> RowPartition.of(some, width)));
    }

    /** The parts that an RDD of one element a partition is. */
    public static <T extends Serializable> Parts<T> parts(JavaRDD<Parcel<T>> rdd) {
        return new RddParts<>(rdd);
    }

    /** The values of any parts as an RDD that outlives their workers. Those on executors are checkpointed there. */
    public static <T extends Serializable> JavaRDD<Parcel<T>> lasting(JavaSparkContext context, Parts<T> parts) {
        if (!(parts instanceof RddParts)) {
            List<Parcel<T>> values =
                    parts.collect(value -> value).stream().map(Parcel::new).toList();
            Broadcast<Parcel<ArrayList<Parcel<T>>>> sent = context.broadcast(new Parcel<>(new ArrayList<>(values)));
            return context.parallelize(IntStream.range(0, values.size()).boxed().toList(), values.size())
                    .map(k -> sent.value().value().get(k));
        }
        JavaRDD<Parcel<T>> copy = RddParts.rdd(parts.indexed((partition, value) -> value));
        if (context.getCheckpointDir().isPresent()) {
            copy.checkpoint();
        } else {
            copy.rdd().localCheckpoint();
        }
        Jobs.run(copy, value -> true);
        return copy;
    }

    @Override
    public int cores() {
        return cores;
    }

    @Override
    public boolean isLocal() {
        return context.isLocal();
    }

    @Override
    public <T extends Serializable> Parts<T> of(List<T> values) {
        return new RddParts<>(
                context.parallelize(values.stream().map(Parcel::new).toList(), values.size()));
    }

    @Override
    public <T extends Serializable> Sent<T> broadcast(T value) {
        Broadcast<Parcel<T>> sent = context.broadcast(new Parcel<>(value));
        broadcasts.add(sent);
        return () -> sent.value().value();
    }

    @Override
    public <R> R sharing(List<double[]> arrays, Function<List<Sent<double[]>>, R> job) {
        return vectors.during(
                arrays,
                sent -> job.apply(sent.stream()
                        .<Sent<double[]>>map(one -> () -> one.value().values())
                        .toList()));
    }

    @Override
    public <T extends Serializable> Parts<T> cache(Parts<T> parts, String name, boolean spill) {
        persist(RddParts.rdd(parts), name, spill ? StorageLevel.MEMORY_AND_DISK() : StorageLevel.MEMORY_ONLY());
        return parts;
    }

    @Override
    public <T extends Serializable, R extends Serializable> Parts<R> cacheByColour(
            Parts<LinkedHashMap<Placement.Key, T>> groups,
            Placement placement,
            String name,
            Parts.Work<Map<Placement.Key, T>, R> view) {
        JavaRDD<Tuple2<Placement.Key, Parcel<T>>> pairs =
                new ColourRdd<>(RddParts.rdd(groups).rdd(), new ColourPartitioner(placement)).toJavaRDD();
        persist(pairs, name, StorageLevel.MEMORY_ONLY());
        return RddParts.gathered(pairs, some -> {
            Map<Placement.Key, T> byKey = new LinkedHashMap<>();
            some.forEach(pair -> byKey.put(pair._1(), pair._2().value()));
            return view.on(byKey);
        });
    }

    private void persist(JavaRDD<?> rdd, String name, StorageLevel level) {
        cached.add(rdd.setName(name).persist(level).id());
    }

    @Override
    public void release(Parts<?> parts) {
        int id = RddParts.rdd(parts).id();
        if (cached.remove(id)) {
            context.sc().unpersistRDD(id, true);
        }
    }

    @Override
    public <T extends Serializable> Parts<T> hold(Parts<T> parts) {
        RddParts.rdd(parts).rdd().localCheckpoint();
        held.add(RddParts.rdd(parts).id());
        return parts;
    }

    @Override
    public Scope<Parts<?>> scope() {
        int mark = held.isEmpty() ? -1 : held.last();
        return live -> free(
                held.tailSet(mark, false),
                live.stream().map(parts -> RddParts.rdd(parts).id()).toList(),
                false);
    }

    private void free(Set<Integer> candidates, List<Integer> live, boolean wait) {
        for (Iterator<Integer> all = candidates.iterator(); all.hasNext(); ) {
            int id = all.next();
            if (!live.contains(id)) {
                context.sc().unpersistRDD(id, wait); // the RDD's own method would log a warning each time
                all.remove();
            }
        }
    }

    @Override
    public void close() {
        if (!context.sc().isStopped()) {
            free(held, List.of(), true);
            free(cached, List.of(), true);
            vectors.close();
            broadcasts.forEach(broadcast -> broadcast.destroy(true));
            broadcasts.clear();
        }
    }
}
