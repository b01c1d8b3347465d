package io.schwarz.internal.solvers.runtime;

import io.schwarz.internal.partitioners.subdomain.Placement;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Where partitions live: on threads, or on Spark. Closing frees all that was sent, cached and held through them. */
public interface Workers extends AutoCloseable {
    /** A value that every partition can read. */
    interface Sent<T> extends Serializable {
        T value();
    }

    /** How many tasks can run at once. */
    int cores();

    /** Whether the partitions are in this process. */
    boolean isLocal();

    /** A partition for each value. */
    <T extends Serializable> Parts<T> of(List<T> values);

    /** The same for large values, each of which is sent only to where it is read. */
    default <T extends Serializable> Parts<T> scatter(List<T> values) {
        return of(values.parallelStream().map(this::broadcast).toList()).map(Sent::value);
    }

    <T extends Serializable> Sent<T> broadcast(T value);

    /** Runs a job that reads some vectors. One that consecutive jobs read is sent once. */
    <R> R sharing(List<double[]> vectors, Function<List<Sent<double[]>>, R> job);

    /**
     * Has the values kept once they are made. One that is lost is made again.
     *
     * @param spill whether a value that does not fit the memory is worth writing to disk
     */
    <T extends Serializable> Parts<T> cache(Parts<T> parts, String name, boolean spill);

    /**
     * Caches groups of subdomains under their keys, until the workers are closed. On Spark they are a pair RDD that is
     * partitioned by the placement.
     *
     * @param groups each partition's groups, whose keys the placement must put in that partition
     * @param view makes a partition's value from its cached groups, which keep their order; it may run in every job
     */
    <T extends Serializable, R extends Serializable> Parts<R> cacheByColour(
            Parts<LinkedHashMap<Placement.Key, T>> groups,
            Placement placement,
            String name,
            Parts.Work<Map<Placement.Key, T>, R> view);

    /** Frees parts that these workers have cached, and leaves any others alone. */
    void release(Parts<?> parts);

    /** Has the values of a zip kept by the next job, which then forgets how they were made. */
    <T extends Serializable> Parts<T> hold(Parts<T> parts);

    /** The parts that are held from now on. */
    Scope<Parts<?>> scope();

    @Override
    void close();
}
