package io.schwarz.internal.job.spark;

import io.schwarz.internal.solvers.engine.Scope;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/** RDDs of one element a partition that hold vectors. Each is computed once, and its lineage is then cut. */
final class HeldRdds implements AutoCloseable {
    /** What is done with the elements that several RDDs have in one partition. */
    interface Work<R extends Serializable> extends Serializable {
        R on(List<Serializable> elements);
    }

    private final SparkContext context;
    private final NavigableSet<Integer> ids = new TreeSet<>();

    HeldRdds(SparkContext context) {
        this.context = context;
    }

    /** Always a zip, even of one RDD: a zip lets go of its function when its lineage is cut. The first says where. */
    @SuppressWarnings("unchecked") // only the types of the parcels' contents are lost
    static <R extends Serializable> JavaRDD<Parcel<R>> zip(List<JavaRDD<? extends Parcel<?>>> rdds, Work<R> work) {
        ClassTag<Parcel<?>> tag = ClassTag$.MODULE$.apply(Parcel.class);
        RDD<Parcel<?>> zipped = (RDD<Parcel<?>>) rdds.get(0).rdd();
        for (int i = 1; i < Math.max(2, rdds.size()); i++) {
            RDD<Parcel<?>> next = (RDD<Parcel<?>>) rdds.get(i % rdds.size()).rdd();
            zipped = zipped.zipPartitions(next, new Join(i >= rdds.size() - 1 ? work : null), tag, tag);
        }
        return (JavaRDD<Parcel<R>>) (JavaRDD<?>) zipped.toJavaRDD();
    }

    /** A named class: Spark would search a lambda's bytecode before every job. */
    private static final class Join
            extends AbstractFunction2<
                    scala.collection.Iterator<Parcel<?>>,
                    scala.collection.Iterator<Parcel<?>>,
                    scala.collection.Iterator<Parcel<?>>>
            implements Serializable {
        private static final long serialVersionUID = 1;

        private final @Nullable Work<?> last;

        Join(@Nullable Work<?> last) {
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
            if (last != null) {
                parcels = List.of(new Parcel<>(last.on(
                        parcels.stream().<Serializable>map(Parcel::value).toList())));
            }
            return Jobs.scala(parcels.iterator());
        }
    }

    /** Has the next job store the RDD. */
    void hold(JavaRDD<?> rdd) {
        rdd.rdd().localCheckpoint();
        ids.add(rdd.id());
    }

    /** The RDDs that are held from now on, known by their ids. */
    Scope<Integer> scope() {
        int mark = ids.isEmpty() ? -1 : ids.last();
        return live -> free(ids.tailSet(mark, false), live, false);
    }

    Set<Integer> ids() {
        return ids;
    }

    private void free(Set<Integer> candidates, Collection<Integer> live, boolean wait) {
        for (Iterator<Integer> all = candidates.iterator(); all.hasNext(); ) {
            int id = all.next();
            if (!live.contains(id)) {
                context.unpersistRDD(id, wait); // the RDD's own method would log a warning each time
                all.remove();
            }
        }
    }

    @Override
    public void close() {
        free(ids, List.of(), true);
    }
}
