package io.schwarz.internal.job.sweep;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Cells;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The result of a query of a sweep's tables. */
public record Query(List<String> columns, List<Row> rows) {
    /** The session is the command line's own. */
    public static Query run(SparkSession spark, Location folder, String text) {
        try {
            for (String table : List.of("runs", "history")) {
                spark.read()
                        .parquet(folder.child(table).uri().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"))
                        .createOrReplaceTempView(table);
            }
            Dataset<Row> result = spark.sql(text);
            return new Query(List.of(result.columns()), result.collectAsList());
        } catch (Exception e) {
            if (!(e instanceof SparkThrowable)) {
                throw e;
            }
            String cause =
                    String.valueOf(e.getMessage()).strip().lines().findFirst().orElse("");
            throw new InputException("The query fails: " + cause.replaceAll(" SQLSTATE: \\w+|^\\[[A-Z_.]+] |;$", ""));
        }
    }

    private Stream<List<String>> lines(Function<@Nullable Object, String> cells) {
        return Stream.concat(
                Stream.of(columns.stream().map(cells).toList()),
                rows.stream()
                        .map(row -> IntStream.range(0, row.size())
                                .mapToObj(i -> cells.apply(row.get(i)))
                                .toList()));
    }

    private static String text(Object cell) {
        if (cell instanceof scala.collection.Iterable<?> list) {
            return list.mkString("[", ", ", "]");
        }
        return cell instanceof BigDecimal number ? number.toPlainString() : cell.toString();
    }

    /** A null is empty, and no text can be taken for a formula. */
    public Stream<String> csv() {
        return lines(cell -> cell == null ? "" : cell instanceof Number ? text(cell) : Cells.escaped(text(cell)))
                .map(line -> String.join(",", line));
    }

    /** In columns, with numbers to the right. */
    public Stream<String> aligned() {
        List<List<String>> lines =
                new ArrayList<>(lines(cell -> cell == null ? "NULL" : text(cell).replaceAll("\\p{Cc}", " "))
                        .toList());
        List<Integer> widths = IntStream.range(0, columns.size())
                .mapToObj(i -> lines.stream()
                        .mapToInt(line -> Math.max(1, line.get(i).length()))
                        .max()
                        .orElseThrow())
                .toList();
        String pattern = IntStream.range(0, columns.size())
                .mapToObj(i -> (rows.stream().anyMatch(row -> row.get(i) instanceof Number) ? "%" : "%-")
                        + widths.get(i) + "s")
                .collect(Collectors.joining("  "));
        lines.add(1, widths.stream().map("-"::repeat).toList());
        return lines.stream()
                .map(line -> String.format(Locale.ROOT, pattern, line.toArray()).stripTrailing());
    }
}
