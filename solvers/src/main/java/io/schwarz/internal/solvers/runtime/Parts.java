package io.schwarz.internal.solvers.runtime;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One value in each partition. Values never change and every result keeps the partitions' order, so a retried task is
 * harmless and a rerun gives the same bits. Functions may run when they are given, or only when a result is asked for.
 */
public interface Parts<T extends Serializable> {
    /** Below so many bytes in all, the way through the driver is faster than an exchange. */
    long THROUGH_DRIVER = 4 << 20;

    /** So few partitions cannot crowd the driver, whatever they send. */
    int FEW = 4;

    /** The share of the driver's limit that a sum may plan for, since its size is an estimate. */
    double SAFE = 0.5;

    /** How many values one node of a tree adds up, unless its depth is given. */
    int FAN = 32;

    /** A function that can be sent to a partition. */
    interface Work<T, R> extends Serializable {
        R on(T value);
    }

    /** A function of a partition's number, its value, and those that some other parts have there. */
    interface Join<T, U, R> extends Serializable {
        R on(int partition, T value, List<U> others);
    }

    /** A function of two values in one partition. */
    interface Work2<T, U, R> extends Serializable {
        R on(T first, U second);
    }

    /** A function of three. */
    interface Work3<T, U, W, R> extends Serializable {
        R on(T first, U second, W third);
    }

    /** A partition's messages, by the partition that each is for. */
    interface Sender<T, M> extends Serializable {
        Map<Integer, M> from(int partition, T value);
    }

    int count();

    /** The most bytes that one job may bring to the driver. */
    default double resultLimit() {
        return Double.POSITIVE_INFINITY;
    }

    <R extends Serializable> Parts<R> map(Work<T, R> work);

    /** The others are as many, and on the same kind of workers. */
    <U extends Serializable, R extends Serializable> Parts<R> zip(
            List<? extends Parts<? extends U>> others, Join<T, U, R> join);

    /** A zip with nothing but the partition's number. */
    default <R extends Serializable> Parts<R> indexed(Work2<Integer, T, R> work) {
        return this.<Serializable, R>zip(List.of(), (partition, value, none) -> work.on(partition, value));
    }

    /** A zip with one other. */
    default <U extends Serializable, R extends Serializable> Parts<R> with(Parts<U> other, Work2<T, U, R> work) {
        return this.<U, R>zip(List.of(other), (partition, value, others) -> work.on(value, others.get(0)));
    }

    /** A zip with two others. */
    @SuppressWarnings("unchecked") // the values come in the order of their parts
    default <U extends Serializable, W extends Serializable, R extends Serializable> Parts<R> with(
            Parts<U> second, Parts<W> third, Work3<T, U, W, R> work) {
        return this.<Serializable, R>zip(
                List.of(second, third),
                (partition, value, others) -> work.on(value, (U) others.get(0), (W) others.get(1)));
    }

    /** So many partitions, each with the messages for it in the order of their senders. None passes the driver. */
    <M extends Serializable> Parts<ArrayList<M>> exchange(int count, Sender<T, M> sender);

    /** The results of some partitions, which rise. Several threads may ask at once. */
    <R extends Serializable> List<R> collect(List<Integer> partitions, Work<T, R> work);

    default <R extends Serializable> List<R> collect(Work<T, R> work) {
        return collect(IntStream.range(0, count()).boxed().toList(), work);
    }

    /**
     * The same in jobs of so many partitions. Values that are cached stay where they are first made, and in a single job
     * the executor that happens to be quickest would take most of them.
     */
    default <R extends Serializable> List<R> collectInWaves(int width, Work<T, R> work) {
        List<R> results = new ArrayList<>();
        while (results.size() < count()) {
            results.addAll(collect(
                    IntStream.range(results.size(), Math.min(count(), results.size() + width))
                            .boxed()
                            .toList(),
                    work));
        }
        return results;
    }

    /** Whether so many partitions should send so many bytes in all by way of the driver, if its limit allows. */
    static boolean fitThroughDriver(int count, double bytes) {
        return count <= FEW || bytes <= THROUGH_DRIVER;
    }

    /**
     * The partitions' results, of about so many bytes each, as terms for the caller to add. Where they are too many for the
     * driver, runs of consecutive ones are first added up a tree. The adder must leave its terms as they are.
     *
     * @param depth the tree's levels, the driver's included, or 0 for as many as the usual fan gives. It gets a further one
     *     if the driver would otherwise be sent more than its limit.
     */
    default <R extends Serializable> List<R> sums(Work<T, R> work, Work<List<R>, R> adder, double bytes, int depth) {
        double all = bytes * count();
        if (count() == 1 || (all <= SAFE * resultLimit() && (depth == 1 || fitThroughDriver(count(), all)))) {
            return collect(work);
        }
        int fan = depth == 0 ? FAN : (int) Math.ceil(Math.pow(count(), 1.0 / depth));
        return exchange((count() + fan - 1) / fan, (partition, value) -> Map.of(partition / fan, work.on(value)))
                .sums(adder::on, adder, bytes, Math.max(0, depth - 1));
    }
}
