package io.schwarz.internal.job.spark;

import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/** Parts as an RDD of one element a partition. */
record RddParts<T extends Serializable>(JavaRDD<Parcel<T>> rdd) implements Parts<T> {
    /** An RDD that is made under this property has a job cut the lineage of all its held ancestors, not only the nearest. */
    private static final String ALL_HELD = "spark.checkpoint.checkpointAllMarkedAncestors";

    static <T extends Serializable> JavaRDD<Parcel<T>> rdd(Parts<T> parts) {
        return ((RddParts<T>) parts).rdd;
    }

    /** Makes each partition's elements into one value. */
    static <E, T extends Serializable> Parts<T> gathered(JavaRDD<E> elements, Work<List<E>, T> work) {
        return new RddParts<>(elements.mapPartitions(some -> {
            List<E> all = new ArrayList<>();
            some.forEachRemaining(all::add);
            return List.of(new Parcel<>(work.on(all))).iterator();
        }));
    }

    @Override
    public int count() {
        return rdd.getNumPartitions();
    }

    @Override
    public double resultLimit() {
        long limit = rdd.context().conf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
        return limit == 0 ? Double.POSITIVE_INFINITY : limit;
    }

    @Override
    public <R extends Serializable> Parts<R> map(Work<T, R> work) {
        return new RddParts<>(rdd.map(parcel -> new Parcel<>(work.on(parcel.value()))));
    }

    /** Always a zip, even with no others: a zip lets go of its function when its lineage is cut. */
    @Override
    @SuppressWarnings("unchecked") // Spark zips two RDDs at a time, so the parcels of all travel in one iterator
    public <U extends Serializable, R extends Serializable> Parts<R> zip(
            List<? extends Parts<? extends U>> others, Join<T, U, R> join) {
        int count = others.size();
        Work<List<Parcel<?>>, Parcel<?>> last = parcels -> new Parcel<>(join.on(
                TaskContext.getPartitionId(),
                (T) parcels.get(0).value(),
                parcels.subList(1, 1 + count).stream()
                        .map(parcel -> (U) parcel.value())
                        .toList()));
        ClassTag<Parcel<?>> tag = ClassTag$.MODULE$.apply(Parcel.class);
        RDD<Parcel<?>> zipped = (RDD<Parcel<?>>) (RDD<?>) rdd.rdd();
        JavaSparkContext context = JavaSparkContext.fromSparkContext(rdd.context());
        String before = context.getLocalProperty(ALL_HELD);
        context.setLocalProperty(ALL_HELD, "true");
        try {
            for (int i = 0; i < Math.max(1, count); i++) {
                RDD<?> next = (count == 0 ? context.parallelize(List.of(), count()) : rdd(others.get(i))).rdd();
                zipped = zipped.zipPartitions((RDD<Parcel<?>>) next, new Chain(i >= count - 1 ? last : null), tag, tag);
            }
        } finally {
            context.setLocalProperty(ALL_HELD, before);
        }
        return new RddParts<>((JavaRDD<Parcel<R>>) (JavaRDD<?>) zipped.toJavaRDD());
    }

    /** A shuffle. Messages are put in the order of their senders, whichever arrives first. */
    @Override
    public <M extends Serializable> Parts<ArrayList<M>> exchange(int count, Sender<T, M> sender) {
        JavaPairRDD<Integer, Tuple2<Integer, Parcel<M>>> messages = rdd.flatMapToPair(parcel -> {
            int from = TaskContext.getPartitionId();
            return sender.from(from, parcel.value()).entrySet().stream()
                    .map(to -> new Tuple2<>(to.getKey(), new Tuple2<>(from, new Parcel<>(to.getValue()))))
                    .iterator();
        });
        return gathered(
                messages.partitionBy(new HashPartitioner(count)).values(),
                received -> received.stream()
                        .sorted(Comparator.comparing(Tuple2::_1))
                        .map(message -> message._2().value())
                        .collect(Collectors.toCollection(ArrayList::new)));
    }

    @Override
    public <R extends Serializable> List<R> collect(List<Integer> partitions, Work<T, R> work) {
        return Jobs.run(rdd, partitions, parcel -> work.on(parcel.value()));
    }

    /** A named class: Spark would search a lambda's bytecode before every job. */
    private static final class Chain
            extends AbstractFunction2<
                    scala.collection.Iterator<Parcel<?>>,
                    scala.collection.Iterator<Parcel<?>>,
                    scala.collection.Iterator<Parcel<?>>>
            implements Serializable {
        private static final long serialVersionUID = 1;
        private final @Nullable Work<List<Parcel<?>>, Parcel<?>> last;

        Chain(@Nullable Work<List<Parcel<?>>, Parcel<?>> last) {
            this.last = last;
        }

        @Override
        public scala.collection.Iterator<Parcel<?>> apply(
                scala.collection.Iterator<Parcel<?>> earlier, scala.collection.Iterator<Parcel<?>> later) {
            List<Parcel<?>> parcels = new ArrayList<>();
            for (scala.collection.Iterator<Parcel<?>> some : List.of(earlier, later)) {
                while (some.hasNext()) {
                    parcels.add(some.next());
                }
            }
            return Jobs.scala((last == null ? parcels : List.<Parcel<?>>of(last.on(parcels))).iterator());
        }
    }
}
