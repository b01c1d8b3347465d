package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.SheetBuilder;
import io.schwarz.internal.datasets.table.TableRow;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Parquet through Spark SQL, which is started only for this format. */
public final class ParquetTable {
    private ParquetTable() {}

    public static boolean describes(Location file) throws IOException {
        try (InputStream in = file.open()) {
            return Arrays.equals(in.readNBytes(4), "PAR1".getBytes(StandardCharsets.US_ASCII));
        }
    }

    static Table open(Location location) {
        String name = location.toString();
        Dataset<Row> data;
        try {
            // Spark would take these characters for a pattern, and return the parts by their size.
            data = SparkSession.builder()
                    .getOrCreate()
                    .read()
                    .parquet(location.uri().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"));
        } catch (Exception e) {
            throw new InputException(name + " cannot be read as Parquet: it is cut off or damaged. Write it again.");
        }
        // pandas stores its index so.
        Dataset<Row> plain = data.drop("__index_level_0__");
        JavaRDD<TableRow> rows = inFileOrder(plain).map(row -> {
            @Nullable Object[] cells = new Object[row.length()];
            for (int i = 0; i < cells.length; i++) {
                cells[i] = row.isNullAt(i)
                        ? null
                        : cell(row.get(i) instanceof scala.collection.Seq<?> ? row.getList(i) : row.get(i));
            }
            return new TableRow(name, 0, cells);
        });
        return new Table(
                name,
                "parquet",
                List.of(plain.columns()),
                false,
                wanted -> rows.mapPartitions(all -> SheetBuilder.gather(name, wanted, all)));
    }

    /** Spark packs a table's files into partitions by their size, so each file is read by itself. */
    private static JavaRDD<Row> inFileOrder(Dataset<Row> data) {
        List<String> files = Arrays.stream(data.inputFiles()).sorted().toList();
        if (files.size() <= 1 || files.size() > 500 || files.get(0).contains("=")) {
            return data.javaRDD();
        }
        return files.stream()
                .map(file -> new org.apache.hadoop.fs.Path(URI.create(file))
                        .toString()
                        .replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"))
                .map(file -> data.sparkSession()
                        .read()
                        .schema(data.schema())
                        .parquet(file)
                        .javaRDD())
                .reduce(JavaRDD::union)
                .orElseThrow();
    }

    private static @Nullable Object cell(Object value) {
        if (value instanceof Vector vector) {
            SparseVector sparse = vector.toSparse();
            return new TableRow.Sparse(sparse.size(), sparse.indices(), sparse.values());
        }
        if (value instanceof List<?> list && list.stream().allMatch(item -> item == null || item instanceof Number)) {
            double[] values = list.stream()
                    .mapToDouble(item -> item instanceof Number number ? number.doubleValue() : Double.NaN)
                    .toArray();
            return new TableRow.Sparse(
                    values.length, IntStream.range(0, values.length).toArray(), values);
        }
        if (value instanceof Number number) {
            return Double.isNaN(number.doubleValue()) ? null : number;
        }
        return Cells.isMissing(value.toString()) ? null : value.toString();
    }
}
