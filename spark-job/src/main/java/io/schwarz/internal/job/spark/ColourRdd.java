package io.schwarz.internal.job.spark;

import io.schwarz.internal.partitioners.spark.ColourPartitioner;
import io.schwarz.internal.partitioners.subdomain.Placement;
import java.io.Serializable;
import java.util.LinkedHashMap;
import org.apache.spark.Partition;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Tuple2;
import scala.reflect.ClassTag$;

/**
 * The pairs of a key and its subdomains, from a map that each partition has built in place. Spark's Java API gives an
 * RDD a partitioner only by a shuffle, which would add a stage and cannot carry local problems.
 */
final class ColourRdd<T extends Serializable> extends RDD<Tuple2<Placement.Key, Parcel<T>>> {
    private static final long serialVersionUID = 1;

    private final RDD<Parcel<LinkedHashMap<Placement.Key, T>>> groups;

    /** It has a number for every subdomain, and only the driver asks for it, so it is not sent with each job. */
    private final transient @Nullable Partitioner partitioner;

    ColourRdd(RDD<Parcel<LinkedHashMap<Placement.Key, T>>> groups, ColourPartitioner partitioner) {
        super(groups, ClassTag$.MODULE$.apply(Tuple2.class));
        this.groups = groups;
        this.partitioner = partitioner;
    }

    @Override
    public Option<Partitioner> partitioner() {
        return Option.apply(partitioner);
    }

    @Override
    public Partition[] getPartitions() {
        return groups.partitions();
    }

    @Override
    public scala.collection.Iterator<Tuple2<Placement.Key, Parcel<T>>> compute(
            Partition partition, TaskContext context) {
        return Jobs.scala(groups.iterator(partition, context).next().value().entrySet().stream()
                .map(group -> new Tuple2<>(group.getKey(), new Parcel<>(group.getValue())))
                .iterator());
    }
}
