package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import io.schwarz.internal.solvers.schwarz.space.Iterates;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A vector of several columns, such as one for each right side, which some job has left in the partitions. */
public record Columns(Parts<Passes.Left> parts, int slot) {
    /** A function of a partition and its share of some vectors. */
    interface Work<R> extends Serializable {
        R on(Substructure own, List<double[][]> vectors, Passes.Moves moves);
    }

    public static Columns held(Workers workers, Parts<double[][]> values) {
        return new Columns(
                workers.hold(values.indexed(
                        (partition, own) -> new Passes.Left(new double[][][] {own}, new Passes.Tally[0]))),
                0);
    }

    public Parts<double[][]> values() {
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

    /**
     * In a checkpoint, the partitions follow each other, and within each the columns.
     *
     * @param lengths those of each partition's columns
     */
    public record Store(Workers workers, List<int[]> lengths) implements Iterates<Columns> {

        private long[] firsts() {
            long[] firsts = new long[lengths.size() + 1];
            IntStream.range(0, lengths.size())
                    .forEach(p -> firsts[p + 1] =
                            firsts[p] + Arrays.stream(lengths.get(p)).sum());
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

            ArrayList<VectorStore.Part> all = new ArrayList<>(stored);
            Columns fetched = held(workers, workers.of(lengths).indexed((partition, own) -> {
                DoubleBuffer flat = DoubleBuffer.wrap(
                        store.get(all, firsts[partition], Arrays.stream(own).sum()));
                double[][] columns = new double[own.length][];
                for (int c = 0; c < own.length; c++) {
                    columns[c] = new double[own[c]];
                    flat.get(columns[c]);
                }
                return columns;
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
