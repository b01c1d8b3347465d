package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.space.Iterates;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A vector with a column for each right side, which some job has left in the partitions. */
record Columns(Parts<Passes.Left> parts, int slot) {
    /** A function of a partition and its share of some vectors. */
    interface Work<R> extends Serializable {
        R on(Substructure own, List<double[][]> vectors, Passes.Moves moves);
    }

    static Columns held(Workers workers, Parts<double[][]> values) {
        return new Columns(
                workers.hold(values.indexed(
                        (partition, own) -> new Passes.Left(new double[][][] {own}, new Passes.Tally[0]))),
                0);
    }

    Parts<double[][]> values() {
        int own = slot;
        return parts.map(left -> left.vectors()[own]);
    }

    /** Zips the partitions with some vectors, and reads each job's results once. */
    static <R extends Serializable> Parts<R> zip(
            Parts<Substructure> system, List<Columns> vectors, Parts<Passes.Moves> moves, Work<R> work) {
        List<Parts<? extends Serializable>> sources = Stream.<Parts<? extends Serializable>>concat(
                        Stream.of(moves), vectors.stream().map(Columns::parts))
                .distinct()
                .toList();
        int[] places = vectors.stream()
                .mapToInt(vector -> sources.indexOf(vector.parts))
                .toArray();
        int[] slots = vectors.stream().mapToInt(Columns::slot).toArray();
        return system.<Serializable, R>zip(
                sources,
                (partition, own, found) -> work.on(
                        own,
                        IntStream.range(0, slots.length)
                                .mapToObj(k -> ((Passes.Left) found.get(places[k])).vectors()[slots[k]])
                                .toList(),
                        (Passes.Moves) found.get(0)));
    }

    /** In a checkpoint, the partitions follow each other, and within each the columns. */
    record Store(Workers workers, int[] sizes, int width) implements Iterates<Columns> {
        private long[] firsts() {
            long[] firsts = new long[sizes.length + 1];
            IntStream.range(0, sizes.length).forEach(p -> firsts[p + 1] = firsts[p] + (long) width * sizes[p]);
            return firsts;
        }

        @Override
        public List<VectorStore.Part> store(Columns x, VectorStore store) {
            long[] firsts = firsts();
            return x
                    .values()
                    .indexed((partition, own) -> store.put(
                            firsts[partition],
                            Arrays.stream(own).flatMapToDouble(Arrays::stream).toArray()))
                    .collect(stored -> stored)
                    .stream()
                    .flatMap(List::stream)
                    .toList();
        }

        @Override
        public Columns fetch(List<VectorStore.Part> stored, VectorStore store) {
            long[] firsts = firsts();
            int count = width;
            ArrayList<VectorStore.Part> all = new ArrayList<>(stored);
            Columns fetched = held(
                    workers, workers.of(Arrays.stream(sizes).boxed().toList()).indexed((partition, size) -> {
                        double[] flat = store.get(all, firsts[partition], count * size);
                        return IntStream.range(0, count)
                                .mapToObj(c -> Arrays.copyOfRange(flat, c * size, (c + 1) * size))
                                .toArray(double[][]::new);
                    }));
            fetched.parts.collect(left -> true); // the files may be deleted before the next job
            return fetched;
        }

        @Override
        public Scope<Columns> scope() {
            Scope<Parts<?>> held = workers.scope();
            return live ->
                    held.keepOnly(live.stream().<Parts<?>>map(Columns::parts).toList());
        }
    }
}
