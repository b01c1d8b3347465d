package io.schwarz.internal.solvers.runtime;

import io.schwarz.internal.partitioners.subdomain.Placement;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Partitions in this process, which run on the common pool as soon as a function is given.
 *
 * @param parallel if false, they run in turn on the caller's thread, which gives the same bits
 */
public record Threads(int cores, boolean parallel) implements Workers {
    public Threads(int cores) {
        this(cores, true);
    }

    private <R> List<R> each(int count, IntFunction<R> work) {
        IntStream partitions = IntStream.range(0, count);
        return (parallel ? partitions.parallel() : partitions).mapToObj(work).toList();
    }

    private record Values<T extends Serializable>(Threads threads, List<T> values) implements Parts<T> {
        @Override
        public int count() {
            return values.size();
        }

        @Override
        public <R extends Serializable> Parts<R> map(Work<T, R> work) {
            return threads.of(collect(work));
        }

        @Override
        public <U extends Serializable, R extends Serializable> Parts<R> zip(
                List<? extends Parts<? extends U>> others, Join<T, U, R> join) {
            return threads.of(threads.each(
                    count(),
                    p -> join.on(
                            p,
                            values.get(p),
                            others.stream()
                                    .<U>map(other -> ((Values<? extends U>) other).values.get(p))
                                    .toList())));
        }

        @Override
        public <M extends Serializable> Parts<ArrayList<M>> exchange(int count, Sender<T, M> sender) {
            List<ArrayList<M>> received =
                    Stream.generate(ArrayList<M>::new).limit(count).toList();
            threads.each(count(), p -> sender.from(p, values.get(p)))
                    .forEach(messages ->
                            messages.forEach((to, message) -> received.get(to).add(message)));
            return threads.of(received);
        }

        @Override
        public <R extends Serializable> List<R> collect(List<Integer> partitions, Work<T, R> work) {
            return threads.each(partitions.size(), k -> work.on(values.get(partitions.get(k))));
        }

        /** Parts are compared by identity, not by their values. */
        @Override
        public boolean equals(Object other) {
            return this == other;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(this);
        }
    }

    @Override
    public boolean isLocal() {
        return true;
    }

    @Override
    public <T extends Serializable> Parts<T> of(List<T> values) {
        return new Values<>(this, values);
    }

    @Override
    public <T extends Serializable> Sent<T> broadcast(T value) {
        return () -> value;
    }

    @Override
    public <R> R sharing(List<double[]> vectors, Function<List<Sent<double[]>>, R> job) {
        return job.apply(vectors.stream().map(this::broadcast).toList());
    }

    @Override
    public <T extends Serializable> Parts<T> cache(Parts<T> parts, String name, boolean spill) {
        return parts;
    }

    @Override
    public <T extends Serializable, R extends Serializable> Parts<R> cacheByColour(
            Parts<LinkedHashMap<Placement.Key, T>> groups,
            Placement placement,
            String name,
            Parts.Work<Map<Placement.Key, T>, R> view) {
        return groups.map(view::on);
    }

    @Override
    public void release(Parts<?> parts) {
        // The garbage collector frees them.
    }

    @Override
    public <T extends Serializable> Parts<T> hold(Parts<T> parts) {
        return parts;
    }

    @Override
    public Scope<Parts<?>> scope() {
        return live -> {};
    }

    @Override
    public void close() {
        // They hold only memory.
    }
}
