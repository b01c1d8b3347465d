package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.logistic.Products;
import io.schwarz.internal.solvers.logistic.Quality;
import io.schwarz.internal.solvers.logistic.Softmax;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.OutputStreamWriter;
import java.io.Writer;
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

/** Applies a model to every row of a table. */
public final class Scorer {
    /** A row's likeliest class, and all probabilities. */
    private record Score(int best, double[] probabilities) {}

    private final List<String> classes;
    private final int outputs;
    private final JavaRDD<Score> scores;
    private final JavaRDD<double[]> sums;

    public Scorer(TableModel model, Table table) {
        classes = model.encoding().classes();
        outputs = model.outputs();
        int width = outputs;
        Broadcast<Doubles> coefficients =
                JavaSparkContext.fromSparkContext(table.rows().context()).broadcast(new Doubles(model.coefficients()));
        JavaRDD<RowBlock> blocks = table.encoded(model.encoding(), -1, null);
        scores = blocks.flatMap(block -> score(block, coefficients.value().values(), width));
        sums = blocks.map(block -> Quality.sums(
                RowPartition.of(List.of(block), block.width()),
                coefficients.value().values(),
                width));
    }

    private static Iterator<Score> score(RowBlock block, double[] coefficients, int outputs) {
        double[] margins = new double[Math.multiplyExact(block.rows(), outputs)];
        Products.margins(block, 0, block.rows(), coefficients, outputs, margins);
        Softmax softmax = new Softmax(outputs);
        return IntStream.range(0, block.rows())
                .mapToObj(row -> {
                    softmax.evaluate(margins, row * outputs, 0);
                    double[] p = softmax.probabilities().clone();
                    return new Score(
                            IntStream.range(0, p.length)
                                    .reduce((a, b) -> p[b] > p[a] ? b : a)
                                    .orElseThrow(),
                            p);
                })
                .iterator();
    }

    /** One pass, which also finds any fault in the table. */
    public Quality quality() {
        JavaRDD<ArrayList<double[]>> partitions = sums.mapPartitions(all -> {
            ArrayList<double[]> total = new ArrayList<>();
            all.forEachRemaining(
                    next -> total.add(total.isEmpty() ? next : Dense.combine(1, total.remove(0), 1, next)));
            return List.of(total).iterator();
        });
        return Quality.of(
                Jobs.run(partitions, total -> total).stream()
                        .flatMap(List::stream)
                        .toList(),
                outputs);
    }

    /** predictions.csv. The partitions pass through the driver one at a time, in their order. */
    public Artifact csv() {
        String[] names = classes.stream().map(Cells::escaped).toArray(String[]::new);
        JavaRDD<String> lines = scores.map(score -> names[score.best]
                + Arrays.stream(score.probabilities).mapToObj(p -> "," + p).collect(Collectors.joining()) + "\n");
        return new Artifact("predictions.csv", out -> {
            Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
            text.write("prediction"
                    + classes.stream()
                            .map(name -> "," + Cells.escaped("p_" + name))
                            .collect(Collectors.joining()) + "\n");
            for (Iterator<String> all = lines.toLocalIterator(); all.hasNext(); ) {
                text.write(all.next());
            }
            text.flush();
        });
    }

    /** predictions.parquet, which the executors write. */
    public Artifact parquet() {
        String[] names = classes.toArray(String[]::new);
        JavaRDD<Row> rows = scores.map(score -> RowFactory.create(Stream.concat(
                        Stream.of(names[score.best]),
                        Arrays.stream(score.probabilities).boxed())
                .toArray()));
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
