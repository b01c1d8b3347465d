package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.datasets.table.IdRows;
import io.schwarz.internal.datasets.table.ParquetPart;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.runtime.Handover;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.CollectionAccumulator;

/**
 * A table of ids and numbers that has been read: the entries of a matrix, the arcs of a network, or values for some of their nodes.
 *
 * @param owner the workers that hold its rows
 * @param types how each column of ids is held
 * @param hasTexts whether any id is no whole number
 */
public record IdTable(
        String name, Workers owner, Parts<ArrayList<IdRows>> parts, long rows, List<Ids.Type> types, boolean hasTexts) {
    private record Count(long rows, List<Ids.Type> types, boolean hasTexts) implements Serializable {
        static Count of(IdRows block) {
            return new Count(block.rows(), block.types(), block.texts().length > 0);
        }

        Count plus(Count other) {
            List<Ids.Type> both = IntStream.range(0, types.size())
                    .mapToObj(k -> types.get(k).or(other.types.get(k)))
                    .toList();
            return new Count(rows + other.rows, both, hasTexts || other.hasTexts);
        }
    }

    /** Whether a path names a table, and not a Matrix Market or DIMACS file. A file that is neither is left to their readers to refuse. */
    public static boolean isNamedBy(String path, Inputs inputs) {
        if (FrameTable.isNamedBy(path) || inputs.isFrame(path)) {
            return true;
        }
        return inputs.once(List.of("is a table", path), () -> describes(inputs.location(path)));
    }

    private static boolean describes(Location file) {
        try {
            if (file.isFolder() || !file.exists()) {
                return file.isFolder() || DataFiles.isPattern(file);
            }
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
        if (ParquetPart.describes(file)) {
            return true;
        }
        if (MatrixFile.describes(file)
                || Network.describes(file)
                || file.name().matches("(?i).*\\.(mtx|mm|min|dimacs)(\\.\\w+)?")) {
            return false;
        }
        // A list of numbers with decimal commas is no table, unless its name says so.
        boolean named = file.name().matches("(?i).*\\.(csv|tsv)(\\.\\w+)?");
        return Decoding.head(file)
                .lines()
                .map(String::strip)
                .anyMatch(line ->
                        line.matches(".+[,;\t|].+") && (named || !line.matches("[-+\\d.]+,\\d+|[cpna]\\s.*|%.*")));
    }

    /** Parses some columns in tasks, and keeps the rows there until they are released. */
    public static IdTable read(Workers workers, Table table, IdRows.Layout layout) {
        return table.reading(own -> {
            JavaRDD<Sheet> source = own.source().sheets(layout.wanted());
            // A task that failed would fill the user's log with stack traces, and be retried in vain.
            CollectionAccumulator<InputException> faults = source.context().collectionAccumulator();
            IdTable read =
                    of(own.name(), workers, layout.ids().size(), SparkWorkers.parts(source.mapPartitions(sheets -> {
                        ArrayList<IdRows> blocks = new ArrayList<>();
                        try {
                            sheets.forEachRemaining(sheet -> blocks.add(IdRows.of(sheet, layout)));
                        } catch (InputException fault) {
                            faults.add(fault);
                        }
                        return List.of(new Parcel<>(blocks)).iterator();
                    })));
            if (!faults.isZero()) {
                read.release();
                throw faults.value().get(0);
            }
            return read;
        });
    }

    /** Of rows with so many ids each. */
    public static IdTable of(String name, Workers workers, int width, Parts<ArrayList<IdRows>> blocks) {
        Parts<ArrayList<IdRows>> kept = workers.cache(blocks, "rows", true);
        Count none = new Count(0, Collections.nCopies(width, Ids.Type.INT), false);
        Count all = kept.collect(some -> some.stream().map(Count::of).reduce(none, Count::plus)).stream()
                .reduce(none, Count::plus);
        return new IdTable(name, workers, kept, all.rows, all.types, all.hasTexts);
    }

    /** Of rows that the driver holds. */
    public static IdTable of(String name, int width, List<IdRows> blocks) {
        Workers here = new Threads(1);
        return of(
                name,
                here,
                width,
                here.of(blocks.stream()
                        .map(block -> new ArrayList<>(List.of(block)))
                        .toList()));
    }

    /** The type that holds all its ids. */
    public Ids.Type type() {
        return types.stream().reduce(Ids.Type.INT, Ids.Type::or);
    }

    /** All rows in their order, on the driver. */
    public List<IdRows> blocks() {
        return Handover.collect(parts).stream().flatMap(List::stream).toList();
    }

    /** The same rows on some workers. They pass the driver only if it holds them before or after. */
    public Parts<ArrayList<IdRows>> on(Workers workers) {
        if (owner instanceof Threads == workers instanceof Threads) {
            return parts;
        }
        return workers.scatter(Handover.collect(parts));
    }

    /** So many numbers of each row, at the home of its first id. */
    public Parts<NodeValues> atHome(Workers workers, int partitions, int width, Parts.Work<IdRows, NodeValues> values) {
        return workers.hold(on(workers)
                .<NodeValues>exchange(
                        partitions,
                        (from, blocks) -> NodeValues.joined(
                                        blocks.stream().map(values::on).toList(), width)
                                .sentHome(partitions))
                .indexed((partition, received) -> NodeValues.joined(received, width)));
    }

    /** An id as a message gives it. A text takes a pass over the rows. */
    public String shown(long key) {
        List<ArrayList<String>> found = !hasTexts
                ? List.of()
                : parts.collect(blocks -> blocks.stream()
                        .flatMap(block -> IntStream.range(0, block.texts().length)
                                .filter(k -> block.textKeys()[k] == key)
                                .mapToObj(k -> block.texts()[k]))
                        .limit(1)
                        .collect(Collectors.toCollection(ArrayList::new)));
        return Ids.shown(key, found.stream().flatMap(List::stream).findFirst().orElse(null));
    }

    public void release() {
        owner.release(parts);
    }
}
