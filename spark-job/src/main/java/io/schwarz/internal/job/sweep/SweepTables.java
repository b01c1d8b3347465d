package io.schwarz.internal.job.sweep;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.table.ParquetOutput;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The tables {@code runs} and {@code history} of some cases. */
public record SweepTables(Rows runs, Rows history) {
    /** A table on the driver. */
    public record Rows(StructType schema, List<Row> rows) {
        public Dataset<Row> in(SparkSession spark) {
            return spark.createDataFrame(rows, schema);
        }
    }

    /** These are numbers even if no case has one. */
    private static final List<String> MEASURES = List.of(
            "objective", "lower_bound", "error_estimate", "solution_error", "iterations", "unknowns", "seconds_solve");

    public static SweepTables of(Plan plan, List<RunRecord> cases) {
        List<Map<String, @Nullable Object>> rows = IntStream.range(0, cases.size())
                .mapToObj(i -> row(i + 1, plan.job(i).values(), plan.varied().get(i), cases.get(i)))
                .toList();
        Map<String, DataType> types = new LinkedHashMap<>();
        Stream.concat(
                        rows.stream()
                                .sorted(Comparator.comparing(row -> row.get("error") != null))
                                .flatMap(row -> row.keySet().stream()),
                        MEASURES.stream())
                .distinct()
                .forEach(name -> types.put(name, type(name, rows)));
        StructType schema = DataTypes.createStructType(types.entrySet().stream()
                .map(column -> DataTypes.createStructField(column.getKey(), column.getValue(), true))
                .toList());
        List<Row> runs = rows.stream()
                .map(row -> RowFactory.create(types.entrySet().stream()
                        .map(column -> cast(row.get(column.getKey()), column.getValue()))
                        .toArray()))
                .toList();
        List<Row> history = IntStream.range(0, cases.size())
                .boxed()
                .flatMap(i -> cases.get(i).history().stream()
                        .map(row -> RowFactory.create(
                                i + 1L,
                                (long) row.number(),
                                row.objective(),
                                Double.isNaN(row.lowerBound()) ? null : row.lowerBound(),
                                row.step(),
                                row.restarted() ? 1 : 0,
                                row.seconds())))
                .toList();
        StructType steps = new StructType()
                .add("run", DataTypes.LongType)
                .add("iteration", DataTypes.LongType)
                .add("objective", DataTypes.DoubleType)
                .add("lower_bound", DataTypes.DoubleType)
                .add("step", DataTypes.DoubleType)
                .add("restarted", DataTypes.IntegerType)
                .add("seconds", DataTypes.DoubleType);
        return new SweepTables(new Rows(schema, runs), new Rows(steps, history));
    }

    /** A case's row. The given options are overwritten by the resolved ones, and those by the fields of the summary. */
    private static Map<String, @Nullable Object> row(
            int id, OptionValues given, Map<String, String> varied, RunRecord run) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>(Map.of("run", id));
        BiConsumer<String, @Nullable Object> put = (name, value) -> {
            boolean none = value == null || (value instanceof Double number && number.isNaN());
            Object cell = value instanceof Collection<?> list
                    ? list.stream().map(String::valueOf).collect(Collectors.joining(" "))
                    : value;
            row.put(name.replace('-', '_'), none ? row.get(name.replace('-', '_')) : cell);
        };
        varied.forEach(put);
        given.names().stream()
                .filter(name -> !name.matches("conf|master|quiet"))
                .forEach(name -> put.accept(name, given.all(name).isEmpty() ? "true" : given.all(name)));
        run.section("options").forEach(put);
        run.summary().forEach((name, value) -> {
            if (!(value instanceof Map<?, ?>) && !name.equals("format")) {
                put.accept(name, value);
            }
        });
        run.section("outflow")
                .forEach((group, value) -> put.accept("outflow_" + group.toLowerCase(Locale.ROOT), value));
        run.section("seconds").forEach((name, value) -> put.accept("seconds_" + name, value));
        row.put("warnings", run.warnings().isEmpty() ? null : String.join("\n", run.warnings()));
        row.put(
                "varied",
                varied.entrySet().stream()
                        .map(value -> value.getKey() + "=" + value.getValue())
                        .collect(Collectors.joining(" ")));
        row.putIfAbsent("error", null);
        return row;
    }

    /** A column's type. The invalid values of failed cases are ignored, unless no case succeeded. */
    private static DataType type(String name, List<Map<String, @Nullable Object>> rows) {
        boolean ran = rows.stream().anyMatch(row -> row.get("error") == null && row.get(name) != null);
        List<String> values = rows.stream()
                .filter(row -> row.get(name) != null)
                .filter(row -> !ran || row.get("error") == null || isNumber(row.get(name)))
                .map(row -> String.valueOf(row.get(name)))
                .toList();
        if (values.isEmpty()
                || name.matches("label|weight_column|ignore|categorical|na|data|image|mesh|matrix|network|test")) {
            return MEASURES.contains(name) ? DataTypes.DoubleType : DataTypes.StringType;
        }
        if (values.stream().allMatch(value -> value.matches("true|false"))) {
            return DataTypes.BooleanType;
        }
        return values.stream().allMatch(SweepTables::isWhole)
                ? DataTypes.LongType
                : values.stream().allMatch(SweepTables::isNumber) ? DataTypes.DoubleType : DataTypes.StringType;
    }

    private static boolean isWhole(String text) {
        return text.matches("-?\\d{1,18}");
    }

    private static boolean isNumber(@Nullable Object value) {
        return value != null && !Double.isNaN(Cells.number(value, false));
    }

    private static @Nullable Object cast(@Nullable Object value, DataType type) {
        if (value == null || type.equals(DataTypes.StringType)) {
            return value == null ? null : value.toString();
        }
        if (type.equals(DataTypes.BooleanType)) {
            return Boolean.valueOf(value.toString());
        }
        if (!isNumber(value)) {
            return null;
        }
        return type.equals(DataTypes.LongType)
                ? (Object) Long.valueOf(value.toString())
                : (Object) Cells.number(value, false);
    }

    List<Artifact> files() {
        return List.of(file("runs", runs), file("history", history));
    }

    private static Artifact file(String name, Rows table) {
        return Artifact.folder(name, folder -> {
            folder.makeFolder();
            Artifact.write(
                    folder.child("part-00000.parquet"),
                    out -> ParquetOutput.write(out, table.schema, table.rows.iterator()));
            folder.child("_SUCCESS").create().close();
        });
    }
}
