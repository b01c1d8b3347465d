package io.schwarz.internal.job.spark;

import java.util.Arrays;
import org.apache.spark.Partition;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionCoalescer;
import org.apache.spark.rdd.PartitionGroup;
import org.apache.spark.rdd.RDD;
import scala.Option;
import scala.collection.JavaConverters;

/**
 * Joins runs of neighbouring partitions. Spark's own coalescing follows the hosts that hold them, which change. It is a Partitioner
 * of their numbers, which also gives it Scala 2.12's own Serializable, as Spark 3.5 demands of a coalescer.
 */
final class Neighbours extends Partitioner implements PartitionCoalescer {
    private static final long serialVersionUID = 1;

    private final int before;
    private final int after;

    private Neighbours(int before, int after) {
        this.before = before;
        this.after = after;
    }

    @Override
    public int numPartitions() {
        return after;
    }

    @Override
    public int getPartition(Object number) {
        return (int) ((long) (Integer) number * after / before);
    }

    static <T> JavaRDD<T> joined(JavaRDD<T> rdd, int count) {
        return rdd.getNumPartitions() <= count
                ? rdd
                : rdd.rdd()
                        .coalesce(count, false, Option.apply(new Neighbours(rdd.getNumPartitions(), count)), null)
                        .toJavaRDD();
    }

    @Override
    @SuppressWarnings("deprecation") // Scala 2.12 has no other conversion
    public PartitionGroup[] coalesce(int count, RDD<?> parent) {
        Partition[] all = parent.partitions();
        PartitionGroup[] groups = new PartitionGroup[count];
        Arrays.setAll(groups, k -> new PartitionGroup(Option.empty()));
        for (int k = 0; k < all.length; k++) {
            JavaConverters.bufferAsJavaList(groups[getPartition(k)].partitions())
                    .add(all[k]);
        }
        return groups;
    }
}
