package io.schwarz.internal.job.spark;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/** Runs a function on RDDs of one element a partition. It halves the cost of a small job, beside {@code map} and {@code collect}. */
public final class Jobs {

    private Jobs() {}

    /** The results in the order of the partitions. */
    public static <T, R extends Serializable> List<R> run(JavaRDD<T> rdd, Parts.Work<T, R> work) {
        return run(rdd, IntStream.range(0, rdd.getNumPartitions()).boxed().toList(), work);
    }

    /** On some partitions only. */
    @SuppressWarnings("unchecked") // Spark's function is untyped
    public static <T, R extends Serializable> List<R> run(
            JavaRDD<T> rdd, List<Integer> partitions, Parts.Work<T, R> work) {
        ClassTag<Parcel<R>> tag = ClassTag$.MODULE$.apply(Parcel.class);
        try {
            if (partitions.size() < rdd.getNumPartitions()) {
                // The two versions of Scala have no type in common for a list of partitions.
                return run(
                        org.apache.spark.rdd.PartitionPruningRDD.create(rdd.rdd(), new Among(partitions))
                                .toJavaRDD(),
                        work);
            }
            Object[] parcels = (Object[]) rdd.context().runJob(rdd.rdd(), new OnElement<>(work), tag);
            return Arrays.stream(parcels)
                    .map(parcel -> ((Parcel<R>) parcel).value())
                    .toList();
        } catch (Exception failure) {
            // Bad input reads the same, whether the driver or a task found it.
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof InputException input) {
                    throw input;
                }
            }
            throw failure;
        }
    }

    /** Hands each result over as it arrives, on Spark's own thread. */
    public static <T, R extends Serializable> void stream(JavaRDD<T> rdd, Parts.Work<T, R> work, Consumer<R> receiver) {
        ClassTag<Parcel<R>> tag = ClassTag$.MODULE$.apply(Parcel.class);
        rdd.context()
                .runJob(
                        rdd.rdd(),
                        new OnElement<>(work),
                        new AbstractFunction2<Object, Parcel<R>, scala.runtime.BoxedUnit>() {
                            @Override
                            public scala.runtime.BoxedUnit apply(Object partition, Parcel<R> result) {
                                receiver.accept(result.value());
                                return scala.runtime.BoxedUnit.UNIT;
                            }
                        },
                        tag);
    }

    /** The one conversion that Scala 2.12 and 2.13 both have. */
    @SuppressWarnings("deprecation")
    static <T> scala.collection.Iterator<T> scala(Iterator<T> iterator) {
        return JavaConverters.asScalaIterator(iterator);
    }

    /** A named class: Spark would search a lambda's bytecode before every job. */
    private static final class OnElement<T, R extends Serializable>
            extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, Parcel<R>> implements Serializable {
        private static final long serialVersionUID = 1;

        private final Parts.Work<T, R> work;

        OnElement(Parts.Work<T, R> work) {
            this.work = work;
        }

        @Override
        public Parcel<R> apply(TaskContext context, scala.collection.Iterator<T> partition) {
            return new Parcel<>(work.on(partition.next()));
        }
    }

    private static final class Among extends scala.runtime.AbstractFunction1<Object, Object> implements Serializable {
        private static final long serialVersionUID = 1;
        private final HashSet<Object> partitions;

        Among(List<Integer> partitions) {
            this.partitions = new HashSet<>(partitions);
        }

        @Override
        public Object apply(Object partition) {
            return partitions.contains(partition);
        }
    }
}
