package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.datasets.table.Reconciliation;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.TableProfile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Adds a model's predictions to a DataFrame, lazily and a few rows at a time. Cells are read and encoded as for {@code predict}.
 *
 * @param firstKept where the table's own columns begin in a selected row, after those that the model reads
 * @param hasSpelledNumbers whether text stands for numbers or dates, which may be written in another way than the model's were
 */
public record FrameScorer(
        TableModel model, Roles roles, FrameTable.Parser parser, int firstKept, boolean hasSpelledNumbers)
        implements MapPartitionsFunction<Row, Row> {
    /** Checks the columns at once, but starts no job. */
    public static Dataset<Row> transform(TableModel model, FrameTable table) {
        Encoding encoding = model.encoding();
        Heading heading = table.table(Conventions.of(new OptionValues(Map.of())).under(encoding))
                .heading();
        Roles roles = unlabelled(Roles.under(encoding, heading));
        // Even without rows, this refuses a column whose unit is not the model's.
        Reconciliation.of(encoding, new TableProfile(roles, List.of()), warning -> {});
        StructField[] fields = table.frame().schema().fields();
        boolean spelled = Stream.concat(
                        roles.features().stream()
                                .filter(i -> !roles.categorical().contains(i)),
                        roles.auxiliaries().values().stream())
                .anyMatch(i -> fields[i].dataType() instanceof StringType);
        FrameTable.Selection read = table.selection(roles.wanted(List.of()));
        Column[] selected = Stream.concat(
                        IntStream.range(0, read.columns().size())
                                .mapToObj(k -> read.columns().get(k).as("read" + k)),
                        Stream.of(functions.col("*")))
                .toArray(Column[]::new);
        return table.numbered()
                .select(selected)
                .mapPartitions(
                        new FrameScorer(
                                model, roles, read.parser(), read.columns().size(), spelled),
                        Encoders.row(schema(model, table)));
    }

    /** No scores are measured here, so neither the label nor its trials are read. */
    private static Roles unlabelled(Roles all) {
        Map<ModelTerms.Role, Integer> auxiliaries = new HashMap<>(all.auxiliaries());
        auxiliaries.remove(ModelTerms.Role.TRIALS);
        return new Roles(
                all.heading(),
                -1,
                -1,
                all.features(),
                all.categorical(),
                all.numeric(),
                auxiliaries,
                all.clusters(),
                all.effects(),
                all.chosen(),
                all.quantity());
    }

    private static StructType schema(TableModel model, FrameTable table) {
        List<String> classes = model.encoding().classes();
        List<String> added = new Predictions(model.family(), classes).columns();
        StructType schema = table.frame().schema();
        for (String name : added) {
            if (Arrays.stream(table.frame().columns()).anyMatch(name::equalsIgnoreCase)) {
                throw new InputException(table.name() + " has a column '" + name
                        + "', which the predictions have too. Rename it, or drop it.");
            }
            schema = schema.add(
                    name,
                    name.equals(added.get(0)) && !classes.isEmpty() ? DataTypes.StringType : DataTypes.DoubleType);
        }
        return schema;
    }

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        ArrayDeque<Row> waiting = new ArrayDeque<>();
        Iterator<Row> noted = new Iterator<>() {
            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public Row next() {
                waiting.add(rows.next());
                return waiting.getLast();
            }
        };
        Predictions predictions =
                new Predictions(model.family(), model.encoding().classes());
        Encoder usual = new Encoder(model.encoding(), roles, response -> null);
        return parser.sheets(noted)
                .flatMap(sheet -> {
                    List<Row> scored = new ArrayList<>(sheet.rows());
                    predictions.score(
                            model.effects().added((hasSpelledNumbers ? reconciled(sheet) : usual).block(sheet)),
                            model.effects().coefficients(model.coefficients()),
                            (row, likeliest, numbers) -> scored.add(extended(waiting.remove(), likeliest, numbers)));
                    return scored.stream();
                })
                .iterator();
    }

    /** A lazy result cannot look at the whole table first, so the decimal mark and the order of dates are those that a sheet shows. */
    private Encoder reconciled(Sheet sheet) {
        TableProfile profile = new TableProfile(roles, List.of());
        profile.add(sheet);
        return new Encoder(Reconciliation.of(model.encoding(), profile, warning -> {}), roles, response -> null);
    }

    private Row extended(Row selected, @Nullable String likeliest, double[] numbers) {
        int kept = selected.length() - firstKept;
        @Nullable Object[] cells = new Object[kept + (likeliest == null ? 0 : 1) + numbers.length];
        for (int i = 0; i < kept; i++) {
            cells[i] = selected.get(firstKept + i);
        }
        if (!Double.isNaN(numbers[0])) {
            cells[kept] = likeliest;
            for (int k = 0; k < numbers.length; k++) {
                cells[cells.length - numbers.length + k] = numbers[k];
            }
        }
        return RowFactory.create(cells);
    }
}
