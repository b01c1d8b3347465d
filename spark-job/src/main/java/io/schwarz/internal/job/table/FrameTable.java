package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.table.ColumnNames;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.Storage;
import io.schwarz.internal.datasets.table.TypedRows;
import io.schwarz.internal.job.files.Fingerprint;
import java.io.Serializable;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/** The rows of a DataFrame, such as a table of Spark's catalogue. They stay on the executors, in the DataFrame's partitions. */
public record FrameTable(Dataset<Row> frame, String name) implements Table.Source {
    /** A path that begins with this names a table of the catalogue. */
    private static final String PREFIX = "table:";

    private static final double MICROSECONDS_OF_A_DAY = Storage.MICROSECONDS.perDay;

    /** Turns a value of a Row, which is not null, into a cell of {@link TypedRows}. */
    private interface Conversion extends Serializable {
        Object of(Object value);
    }

    /** How a column is selected, and what then becomes of its values. */
    private record Reading(Column selected, Conversion conversion) {}

    public static boolean isNamedBy(String path) {
        return path.startsWith(PREFIX);
    }

    /** The path in a name such as parquet.`/data`, under which Spark reads plain files. */
    public static Optional<String> rawFiles(String path) {
        Matcher named = Pattern.compile("(?is)table:(?:parquet|orc|avro|csv|json)\\.`(.+)`")
                .matcher(path);
        return named.matches() ? Optional.of(named.group(1)) : Optional.empty();
    }

    /** Looks {@code table:NAME} up. A name may have a catalogue and a database, or be Spark's form for a path. */
    public static FrameTable of(Supplier<SparkSession> sessions, String path) {
        try {
            return new FrameTable(sessions.get().table(path.substring(PREFIX.length())), path);
        } catch (Exception | NoClassDefFoundError failure) {
            throw new InputException(
                    "Cannot open " + path + ": " + firstSentence(failure)
                            + (rawFiles(path).isPresent()
                                    ? " Check the path, or give it without table:."
                                    : " Check the name. Delta, Iceberg and JDBC also need their settings, and their jars: give those with --packages to spark-submit, or as --conf spark.jars=FILE."));
        }
    }

    private static String firstSentence(Throwable failure) {
        return String.valueOf(failure.getMessage())
                        .strip()
                        .replaceFirst("^\\[[A-Z_.]+] *", "")
                        .split("\\.\\s|\\.?\\R|\\.$|;| SQLSTATE", 2)[0]
                + ".";
    }

    /** Its name and columns. */
    public Table table(Conventions conventions) {
        Map<String, Storage> storages = new HashMap<>();
        Set<String> seen = new HashSet<>();
        for (StructField field : frame.schema().fields()) {
            if (!seen.add(field.name())) {
                throw new InputException(name + ": two columns are called '" + field.name() + "'. Rename one.");
            }
            if (field.dataType() instanceof ArrayType || field.dataType() instanceof DayTimeIntervalType) {
                storages.put(field.name(), field.dataType() instanceof ArrayType ? Storage.LIST : Storage.MICROSECONDS);
            }
        }
        return new Table(
                new Heading(name, new ColumnNames(List.of(frame.columns())), '\0', false, conventions, storages),
                "table",
                this,
                List.of(),
                "");
    }

    /** The columns under names of their own, since a name with a dot or in another letter case would be looked up wrongly. */
    Dataset<Row> numbered() {
        return frame.toDF(IntStream.range(0, frame.columns().length)
                .mapToObj(i -> "c" + i)
                .toArray(String[]::new));
    }

    /** Makes sheets of rows that begin with the {@link Selection#columns}. */
    interface Parser extends Serializable {
        Stream<Sheet> sheets(Iterator<Row> rows);
    }

    /** The wanted columns, as they are to be selected from the {@link #numbered} ones, and their parser. */
    record Selection(List<Column> columns, Parser parser) {}

    Selection selection(Sheet.Wanted wanted) {
        StructField[] fields = frame.schema().fields();
        List<Reading> readings = wanted.read().stream()
                .mapToObj(i -> reading(fields[i], functions.col("c" + i)))
                .toList();
        Conversion[] conversions = readings.stream().map(Reading::conversion).toArray(Conversion[]::new);
        return new Selection(
                readings.stream().map(Reading::selected).toList(),
                rows -> TypedRows.sheets(
                        explained(rows, wanted.heading().table()),
                        (row, field) -> row.isNullAt(field) ? null : conversions[field].of(row.get(field)),
                        wanted));
    }

    @Override
    public JavaRDD<Sheet> sheets(Sheet.Wanted wanted) {
        Selection selection = selection(wanted);
        Parser parser = selection.parser;
        JavaRDD<Row> rows =
                numbered().select(selection.columns.toArray(Column[]::new)).javaRDD();
        if (rows.getNumPartitions() == 0) {
            throw new InputException(name + " has no rows.");
        }
        return rows.mapPartitions(some -> Table.inTask(parser.sheets(some)));
    }

    /** Spark names a file that it cannot read only in the message of a task's failure. */
    private static Iterator<Row> explained(Iterator<Row> rows, String table) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                try {
                    return rows.hasNext();
                } catch (Exception failure) {
                    if (!String.valueOf(failure.getMessage()).contains("ncountered error while reading file")
                            || failure.getCause() == null) {
                        throw failure;
                    }
                    throw new InputException("Cannot read " + table + ": " + firstSentence(failure) + " "
                            + firstSentence(failure.getCause()));
                }
            }

            @Override
            public Row next() {
                return rows.next();
            }
        };
    }

    /** Times are taken in UTC and dates as text, so that neither the session's zone nor its calendar matters. */
    private Reading reading(StructField field, Column column) {
        DataType type = field.dataType();
        if (type instanceof NumericType
                || type instanceof StringType
                || type instanceof BooleanType
                || type instanceof BinaryType
                || type instanceof NullType) {
            return new Reading(column, value -> value);
        }
        if (type.typeName().matches("date|timestamp_ntz|time(\\(\\d\\))?|(var)?char.*")) {
            return new Reading(column.cast("string"), value -> value);
        }
        if (type instanceof TimestampType) {
            return new Reading(
                    functions.unix_micros(column),
                    value -> LocalDate.EPOCH.atStartOfDay().plus((Long) value, ChronoUnit.MICROS));
        }
        if (type instanceof DayTimeIntervalType) {
            return new Reading(
                    column,
                    value -> ((Duration) value).dividedBy(ChronoUnit.MICROS.getDuration()) / MICROSECONDS_OF_A_DAY);
        }
        if (type instanceof ArrayType array && array.elementType() instanceof NumericType) {
            return new Reading(functions.struct(column.cast("array<double>")), value -> dense(((Row) value)));
        }
        if (type.equals(SQLDataTypes.VectorType())) {
            return new Reading(
                    column,
                    value -> value instanceof SparseVector sparse
                            ? new TypedRows.Vector(sparse.size(), sparse.indices(), sparse.values())
                            : new TypedRows.Vector(((DenseVector) value).size(), null, ((DenseVector) value).values()));
        }
        throw new InputException(name + ", column '" + field.name() + "': its type is "
                + type.typeName().toUpperCase(Locale.ROOT)
                + ", which is no number, text, date or list of numbers. Leave it out with --ignore, or convert it.");
    }

    /** The list is wrapped in a Row, whose getList is the same on both versions of Scala. A null among the numbers is NaN. */
    private static Object dense(Row wrapped) {
        if (wrapped.isNullAt(0)) {
            return "";
        }
        List<@Nullable Double> list = wrapped.getList(0);
        double[] values = new double[list.size()];
        int at = 0;
        for (Double value : list) {
            values[at++] = value == null ? Double.NaN : value;
        }
        return new TypedRows.Vector(values.length, null, values);
    }

    /** Identifies the rows by their count and the sum of their hashes, whatever their order. It takes one pass. */
    public String fingerprint() {
        Column[] texts = IntStream.range(0, frame.columns().length)
                .mapToObj(i -> functions.coalesce(functions.col("c" + i).cast("string"), functions.lit("\0")))
                .toArray(Column[]::new);
        Row sums = numbered()
                .agg(
                        functions.count(functions.lit(1)),
                        functions.sum(functions.xxhash64(texts).cast("decimal(28,0)")))
                .first();
        return Fingerprint.PREFIX + sums.get(0) + " " + sums.get(1) + " "
                + List.of(frame.columns()).hashCode();
    }
}
