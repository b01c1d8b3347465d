package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.solvers.logistic.Products;
import io.schwarz.internal.solvers.logistic.Quality;
import io.schwarz.internal.solvers.logistic.Softmax;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.space.SummingTask;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/** Applies a model to every row of a table, which it reads once and keeps. */
public final class Scorer {
    /** The rows that are scored at a time. */
    private static final int RUN = 256;

    private final List<String> classes;
    private final JavaRDD<Parcel<RowBlock>> blocks;
    private final Scoring scoring;
    private final Quality quality;

    /** Takes a row's likeliest class, and all probabilities in an array that it must not keep. */
    private interface Sink {
        void accept(int best, double[] probabilities);
    }

    private record Scoring(Broadcast<Doubles> coefficients, int outputs) implements Serializable {
        void score(RowBlock block, Sink sink) {
            double[] margins = new double[RUN * outputs];
            Softmax softmax = new Softmax(outputs);
            for (int row = 0; row < block.rows(); row++) {
                if (row % RUN == 0) {
                    Products.margins(
                            block,
                            row,
                            Math.min(row + RUN, block.rows()),
                            coefficients.value().values(),
                            outputs,
                            margins);
                }
                softmax.evaluate(margins, row % RUN * outputs, 0);
                sink.accept(softmax.likeliest(), softmax.probabilities());
            }
        }

        double[] sums(Iterator<Parcel<RowBlock>> some) {
            double[] b = coefficients.value().values();
            int width = b.length / outputs - 1;
            double[] total = Quality.sums(RowPartition.of(List.of(), width), b, outputs);
            some.forEachRemaining(block ->
                    SummingTask.add(total, Quality.sums(RowPartition.of(List.of(block.value()), width), b, outputs)));
            return total;
        }

        byte[] lines(RowBlock block, String[] names) {
            StringBuilder text = new StringBuilder();
            score(block, (best, probabilities) -> {
                text.append(names[best]);
                for (double p : probabilities) {
                    text.append(',').append(Numbers.exact(p));
                }
                text.append('\n');
            });
            return text.toString().getBytes(StandardCharsets.UTF_8);
        }

        Iterator<Row> rows(RowBlock block, String[] names) {
            List<Row> rows = new ArrayList<>();
            score(
                    block,
                    (best, probabilities) -> rows.add(RowFactory.create(Stream.concat(
                                    Stream.of(names[best]),
                                    Arrays.stream(probabilities).boxed())
                            .toArray())));
            return rows.iterator();
        }
    }

    /** Reads the table, which finds any fault in it. */
    public Scorer(TableModel model, Table table) {
        classes = model.encoding().classes();
        blocks = table.encoded(model.encoding()).map(Parcel::new).persist(StorageLevel.MEMORY_AND_DISK());
        Scoring own = new Scoring(
                JavaSparkContext.fromSparkContext(blocks.context()).broadcast(new Doubles(model.coefficients())),
                model.outputs());
        scoring = own;
        quality = Quality.of(
                Jobs.run(blocks.mapPartitions(some -> List.of(own.sums(some)).iterator()), sums -> sums),
                model.outputs());
    }

    public Quality quality() {
        return quality;
    }

    /** predictions.csv. Tasks make the text, which passes through the driver a few partitions at a time. */
    public Artifact csv() {
        String[] names = classes.stream().map(Cells::escaped).toArray(String[]::new);
        Scoring own = scoring;
        JavaRDD<ArrayList<byte[]>> texts = blocks.mapPartitions(some -> {
            ArrayList<byte[]> text = new ArrayList<>();
            some.forEachRemaining(block -> text.add(own.lines(block.value(), names)));
            return List.of(text).iterator();
        });
        return new Artifact("predictions.csv", out -> {
            out.write(("prediction"
                            + classes.stream()
                                    .map(name -> "," + Cells.escaped("p_" + name))
                                    .collect(Collectors.joining())
                            + "\n")
                    .getBytes(StandardCharsets.UTF_8));
            int count = texts.getNumPartitions();
            // A probability is some 20 bytes, and Spark holds a few copies of a result.
            double bytes = 100.0 * quality.rows() * classes.size() / count;
            int wave = (int) Math.max(
                    1,
                    Math.min(
                            blocks.context().defaultParallelism(),
                            Runtime.getRuntime().maxMemory() / 4.0 / bytes));
            for (int first = 0; first < count; first += wave) {
                for (List<byte[]> partition : Jobs.run(
                        texts,
                        IntStream.range(first, Math.min(count, first + wave))
                                .boxed()
                                .toList(),
                        text -> text)) {
                    for (byte[] text : partition) {
                        out.write(text);
                    }
                }
            }
        });
    }

    /** predictions.parquet, which the executors write. */
    public Artifact parquet() {
        String[] names = classes.toArray(String[]::new);
        Scoring own = scoring;
        JavaRDD<Row> rows = blocks.flatMap(block -> own.rows(block.value(), names));
        StructType schema = DataTypes.createStructType(Stream.concat(
                        Stream.of(DataTypes.createStructField("prediction", DataTypes.StringType, false)),
                        classes.stream()
                                .map(name -> DataTypes.createStructField("p_" + name, DataTypes.DoubleType, false)))
                .toList());
        return Artifact.folder(
                "predictions.parquet",
                folder -> SparkSession.builder()
                        .config("spark.sql.caseSensitive", true)
                        .getOrCreate()
                        .createDataFrame(rows, schema)
                        .write()
                        .parquet(folder.uri()));
    }
}
