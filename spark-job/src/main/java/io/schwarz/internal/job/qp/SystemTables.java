package io.schwarz.internal.job.qp;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.LongList;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.MatrixRange;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.IdRows;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.table.IdColumns;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.job.table.IdTexts;
import io.schwarz.internal.job.table.Table;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables of {@code qp}, as they were read. A Matrix Market file is a table whose ids count from 1.
 *
 * @param entries those of the matrix, or the edges with their weights if they have any
 * @param full whether the entries must be both triangles, as those of a general Matrix Market file must
 * @param sides by the option that names each
 */
record SystemTables(IdTable entries, boolean full, Map<String, Side> sides) {
    private static final int MOST_CLASSES = 1000;
    private static final int BLOCK = 1 << 20;

    /**
     * Values for some unknowns.
     *
     * @param names those of its columns, or its classes
     * @param classKeys the keys of the classes, which are its second column of ids; or empty if it has numbers
     */
    record Side(IdTable table, List<String> names, long[] classKeys) {
        boolean hasClasses() {
            return classKeys.length > 0;
        }

        /** The rows at the homes of their ids. A class becomes a column of 1 and 0. */
        Parts<NodeValues> atHome(Workers workers, int partitions) {
            long[] classes = classKeys;
            return table.atHome(workers, partitions, names.size(), block -> values(block, classes));
        }

        private static NodeValues values(IdRows block, long[] classes) {
            if (classes.length == 0) {
                return new NodeValues(block.keys(), block.columns());
            }
            long[] keys = block.keys();
            return new NodeValues(
                    IntStream.range(0, block.rows())
                            .mapToLong(row -> keys[2 * row])
                            .toArray(),
                    Arrays.stream(classes)
                            .mapToObj(key -> IntStream.range(0, block.rows())
                                    .mapToDouble(row -> keys[2 * row + 1] == key ? 1 : 0)
                                    .toArray())
                            .toArray(double[][]::new));
        }
    }

    /** Reads them all in tasks. */
    static SystemTables read(QpOptions options, Inputs inputs, Session session, Consumer<String> warnings) {
        Workers workers = session.workers();
        Function<String, Table> open = path -> {
            Table table = session.table(path, IdColumns.conventions(options.values()));
            table.warnings().forEach(warnings);
            return table;
        };
        boolean numbered = !IdTable.isNamedBy(options.matrix(), inputs);
        IdTable entries = numbered
                ? matrixMarket(inputs.location(options.matrix()), workers)
                : entries(open.apply(options.matrix()), options, workers, warnings);
        if (entries.rows() == 0) {
            throw new InputException(entries.name() + " has no rows.");
        }
        Map<String, Side> sides = new LinkedHashMap<>();
        for (String option : QpOptions.TABLES) {
            String path = options.path(option);
            if (path != null && IdTable.isNamedBy(path, inputs)) {
                sides.put(
                        option, side(open.apply(path), option, options.values().flag("classes"), workers, warnings));
            } else if (path != null) {
                Location file = inputs.location(path);
                Decoding.head(file); // a file that is missing says so
                if (!numbered || option.equals("known")) {
                    throw new InputException(path + " is no table, but option `" + option
                            + "` needs one here, with the columns id and value.");
                }
                int size = MatrixFile.sizeOf(inputs.location(options.matrix()));
                sides.put(
                        option,
                        side(
                                path,
                                MatrixFile.columns(
                                        file, size, "one for each row of " + entries.name(), !option.equals("rhs"))));
            }
        }
        boolean full = numbered
                && !options.laplacian()
                && MatrixRange.of(inputs.location(options.matrix())).stream().anyMatch(range -> !range.symmetric());
        return new SystemTables(entries, full, sides);
    }

    /** Of a system that the driver has read. */
    static SystemTables of(String name, SparseRows symmetric, double[][] rhs, @Nullable Bounds bounds) {
        Map<String, Side> sides = new LinkedHashMap<>(Map.of("rhs", side(name, rhs)));
        if (bounds != null) {
            sides.put("lower", side(name, new double[][] {bounds.lower()}));
            sides.put("upper", side(name, new double[][] {bounds.upper()}));
        }
        return new SystemTables(IdTable.of(name, 2, lowerTriangle(symmetric)), false, sides);
    }

    private static Side side(String name, double[][] columns) {
        return new Side(
                IdTable.of(
                        name,
                        1,
                        List.of(IdRows.numbered(
                                1, LongStream.rangeClosed(1, columns[0].length).toArray(), columns))),
                IntStream.rangeClosed(1, columns.length)
                        .mapToObj(k -> "value_" + k)
                        .toList(),
                new long[0]);
    }

    /** Every row gets an entry on the diagonal, so that one without any is an unknown too. */
    private static List<IdRows> lowerTriangle(SparseRows a) {
        List<IdRows> blocks = new ArrayList<>();
        for (int row = 0; row < a.rows(); ) {
            LongList ends = new LongList();
            DoubleList values = new DoubleList();
            for (; row < a.rows() && values.size() < BLOCK; row++) {
                for (int e = a.start()[row] - 1; e < a.start()[row + 1]; e++) {
                    int column = e < a.start()[row] ? row : a.columns()[e];
                    if (column <= row) {
                        ends.add(row + 1L);
                        ends.add(column + 1L);
                        values.add(e < a.start()[row] ? 0 : a.values()[e]);
                    }
                }
            }
            blocks.add(IdRows.numbered(2, ends.toArray(), values.toArray()));
        }
        return blocks;
    }

    private static IdTable matrixMarket(Location file, Workers workers) {
        List<MatrixRange> ranges = MatrixRange.of(file);
        if (ranges.isEmpty()) {
            return IdTable.of(
                    file.toString(), 2, lowerTriangle(MatrixFile.read(file).symmetric()));
        }
        Address address = Locations.address(file);
        int count = ranges.size();
        MatrixRange first = ranges.get(0);
        IdTable table =
                IdTable.of(file.toString(), workers, 2, workers.of(ranges).indexed((k, range) -> {
                    MatrixRange.Entries read = range.read(address.location());
                    long[] loops = LongStream.range(
                                    2 * ((long) range.size() * k / count), 2 * ((long) range.size() * (k + 1) / count))
                            .map(end -> 1 + end / 2)
                            .toArray();
                    return new ArrayList<>(List.of(
                            IdRows.numbered(2, read.ends(), read.values()),
                            IdRows.numbered(2, loops, new double[loops.length / 2])));
                }));
        if (table.rows() - first.size() != first.declared()) {
            throw new InputException(file + " declares " + first.declared() + " entries, but has "
                    + (table.rows() - first.size()) + ". Copy or export it again.");
        }
        return table;
    }

    private static IdTable entries(Table table, QpOptions options, Workers workers, Consumer<String> warnings) {
        Heading heading = table.heading();
        List<String> chosen = IdColumns.chosen(options.values());
        List<Integer> found = options.laplacian()
                ? IdColumns.find(heading, List.of("source", "target", "weight"), 2, chosen)
                : IdColumns.find(heading, List.of("row", "column", "value"), 3, chosen);
        List<Integer> others = IdColumns.others(heading, found);
        if (found.get(2) < 0 && chosen.isEmpty() && !others.isEmpty()) {
            warnings.accept(table.name() + " has no column 'weight', so every edge has the weight 1. If '"
                    + heading.columns().get(others.get(0)) + "' holds weights, name it third in option `columns`.");
        }
        return IdTable.read(
                workers,
                table,
                new IdRows.Layout(
                        heading,
                        found.subList(0, 2).stream().toList(),
                        found.get(2) < 0 ? List.of() : List.of(found.get(2)),
                        List.of(options.laplacian() ? IdRows.Rule.NOT_NEGATIVE : IdRows.Rule.FINITE)));
    }

    private static Side side(Table table, String option, boolean forced, Workers workers, Consumer<String> warnings) {
        Heading heading = table.heading();
        int id = IdColumns.find(heading, List.of("id"), 1, List.of()).get(0);
        boolean bound = option.matches("lower|upper");
        List<Integer> all = IdColumns.others(heading, List.of(id));
        List<Integer> columns =
                !bound || all.size() == 1 ? all : List.of(Math.max(heading.find("value"), heading.find(option)));
        if (columns.isEmpty() || columns.get(0) < 0) {
            throw new InputException(table.name() + " has no column of values beside its ids. "
                    + heading.columns().listing());
        }
        if (option.equals("known") && columns.size() == 1) {
            IdTable labelled = IdTable.read(
                    workers, table, new IdRows.Layout(heading, List.of(id, columns.get(0)), List.of(), List.of()));
            Optional<Side> classes = classes(labelled, forced);
            if (classes.isPresent()) {
                return classes.get();
            }
            if (looksLikeClasses(labelled)) {
                warnings.accept(
                        table.name() + ", column '" + heading.columns().get(columns.get(0))
                                + "', has only a few whole numbers. They are taken as quantities and averaged. If they name classes, give option `classes`.");
            }
            labelled.release();
        } else if (option.equals("known") && forced) {
            throw new InputException("Option `classes` needs one column beside the ids in " + table.name() + ". "
                    + heading.columns().listing());
        }
        IdTable numbers = IdTable.read(
                workers,
                table,
                new IdRows.Layout(
                        heading,
                        List.of(id),
                        columns,
                        Collections.nCopies(columns.size(), bound ? IdRows.Rule.BOUND : IdRows.Rule.FINITE)));
        if (numbers.rows() == 0 && option.equals("known")) {
            throw new InputException(table.name() + " has no rows, so no value is known.");
        }
        return new Side(numbers, columns.stream().map(heading.columns()::get).toList(), new long[0]);
    }

    /** Three or more whole numbers, each repeated several times. With only two, the average is a class's score anyway. */
    private static boolean looksLikeClasses(IdTable labelled) {
        if (labelled.types().get(1) == Ids.Type.TEXT) {
            return false;
        }
        long distinct = labelled.parts().collect(SystemTables::someClasses).stream()
                .flatMap(some -> some.keySet().stream())
                .distinct()
                .count();
        return distinct >= 3 && distinct <= Math.min(50, labelled.rows() / 3);
    }

    /** A column of text holds classes, unless some of it is numbers with a fraction. */
    private static Optional<Side> classes(IdTable labelled, boolean forced) {
        if (labelled.rows() == 0 || (!forced && labelled.types().get(1) != Ids.Type.TEXT)) {
            return Optional.empty();
        }
        Map<Long, String> found = new HashMap<>();
        labelled.parts().collect(SystemTables::someClasses).forEach(found::putAll);
        if (!forced
                && found.values().stream()
                        .anyMatch(text -> text.matches(".*[.,eE].*")
                                && !(Double.isNaN(Cells.number(text, false))
                                        && Double.isNaN(Cells.number(text, true))))) {
            return Optional.empty();
        }
        if (found.size() > MOST_CLASSES) {
            throw new InputException(labelled.name() + " has more than " + MOST_CLASSES
                    + " classes, and each is a right side. Merge the rare ones, or give numbers.");
        }
        List<Long> keys = found.keySet().stream()
                .sorted(Comparator.comparing(key -> Objects.requireNonNull(found.get(key)), DataFiles.NATURAL))
                .toList();
        return Optional.of(new Side(
                labelled,
                keys.stream().map(key -> Objects.requireNonNull(found.get(key))).toList(),
                keys.stream().mapToLong(key -> key).toArray()));
    }

    private static HashMap<Long, String> someClasses(List<IdRows> blocks) {
        HashMap<Long, String> found = new HashMap<>();
        Map<Long, String> texts = IdTexts.of(blocks).byKey();
        for (IdRows block : blocks) {
            for (int row = 0; row < block.rows() && found.size() <= MOST_CLASSES; row++) {
                found.computeIfAbsent(block.keys()[2 * row + 1], key -> texts.getOrDefault(key, key.toString()));
            }
        }
        return found;
    }

    boolean hasClasses() {
        return sides.values().stream().anyMatch(Side::hasClasses);
    }

    /** The names of the right sides. A table of one column serves for all of them. */
    List<String> columns() {
        Side rhs = sides.get("rhs");
        Side known = sides.get("known");
        if (known != null
                && rhs != null
                && (known.hasClasses()
                        || (rhs.names.size() > 1 && known.names.size() > 1 && !rhs.names.equals(known.names)))) {
            throw new InputException(
                    known.hasClasses()
                            ? known.table.name()
                                    + " holds classes, which are propagated with the right side 0. Leave option `rhs` out."
                            : rhs.table.name() + " has the columns " + String.join(", ", rhs.names) + ", but "
                                    + known.table.name() + " has " + String.join(", ", known.names)
                                    + ". Give both the same ones in the same order, or one of them a single column.");
        }
        return Stream.of(known, rhs)
                .filter(Objects::nonNull)
                .filter(side -> side.hasClasses() || side.names.size() > 1)
                .map(Side::names)
                .findFirst()
                .orElse(List.of("value"));
    }
}
