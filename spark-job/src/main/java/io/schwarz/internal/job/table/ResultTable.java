package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Ids;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.TaskFile;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Threads;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A table that a run has made, in partitions. Tasks write it as a folder of Parquet files, or it becomes a DataFrame. */
public record ResultTable(StructType schema, Parts<Block> parts) implements Artifact.Maker {
    /** A block that the driver holds is cut into partitions of so many rows. */
    private static final int ROWS = 500_000;

    /** Some rows by their columns, each an array of ints, longs, doubles or texts. A text may be null. */
    public record Block(List<Serializable> columns) implements Serializable {
        public int rows() {
            return Array.getLength(columns.get(0));
        }

        public @Nullable Object cell(int row, int column) {
            Serializable cells = columns.get(column);
            if (cells instanceof double[] numbers) {
                return numbers[row];
            }
            return cells instanceof long[] whole ? (Object) whole[row] : Array.get(cells, row);
        }

        Iterator<Row> iterator() {
            return IntStream.range(0, rows())
                    .mapToObj(row -> {
                        @Nullable Object[] cells = new Object[columns.size()];
                        for (int column = 0; column < cells.length; column++) {
                            cells[column] = cell(row, column);
                        }
                        return RowFactory.create(cells);
                    })
                    .iterator();
        }

        private Block range(int from, int to) {
            return new Block(columns.stream()
                    .map(column -> {
                        Object some = Array.newInstance(column.getClass().getComponentType(), to - from);
                        System.arraycopy(column, from, some, 0, to - from);
                        return (Serializable) some;
                    })
                    .toList());
        }
    }

    /** Of rows that the driver holds. */
    public static ResultTable of(StructType schema, Block block) {
        return new ResultTable(
                schema,
                new Threads(1)
                        .of(IntStream.iterate(0, from -> from < Math.max(1, block.rows()), from -> from + ROWS)
                                .mapToObj(from -> block.range(from, Math.min(block.rows(), from + ROWS)))
                                .toList()));
    }

    public static DataType typeOf(Ids.Type ids) {
        return switch (ids) {
            case INT -> DataTypes.IntegerType;
            case LONG -> DataTypes.LongType;
            case TEXT -> DataTypes.StringType;
        };
    }

    private record Bar(String label, double value) implements Serializable {}

    /** A bar chart of the largest numbers in a column. The columns before it are the labels. */
    public List<Figure> largest(String title, String caption, int column) {
        List<Bar> bars = parts
                .collect(block -> {
                    double[] values = (double[]) block.columns.get(column);
                    return Arrays.stream(Dense.largest(values, values.length, Figure.BARS))
                            .mapToObj(row -> new Bar(
                                    IntStream.range(0, column)
                                            .mapToObj(k -> String.valueOf(block.cell(row, k)))
                                            .collect(Collectors.joining(" → ")),
                                    values[row]))
                            .collect(Collectors.toCollection(ArrayList::new));
                })
                .stream()
                .flatMap(List::stream)
                .toList();
        return Figure.largest(
                title, caption, bars.stream().mapToDouble(Bar::value).toArray(), k -> bars.get(k).label);
    }

    @Override
    public void makeAt(Location folder) throws IOException {
        folder.makeFolder();
        Address address = Locations.address(folder);
        StructType own = schema;
        TaskFile.complete(
                folder,
                parts.indexed((partition, block) -> TaskFile.write(
                                address,
                                String.format(Locale.ROOT, "part-%05d.parquet", partition),
                                out -> ParquetOutput.write(out, own, block.iterator())))
                        .collect(file -> file));
    }

    /**
     * A DataFrame that outlives the run. Rows that are on the executors stay there as a checkpoint: in the context's folder for those if it
     * has one, and else in the executors' own storage, which Spark frees once nothing refers to the DataFrame.
     */
    public Dataset<Row> frame(SparkSession spark) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        JavaRDD<Parcel<Block>> blocks = SparkWorkers.lasting(context, parts);
        return spark.createDataFrame(blocks.flatMap(block -> block.value().iterator()), schema);
    }
}
