package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.solvers.engine.Doubles;
import io.schwarz.internal.solvers.logistic.Products;
import io.schwarz.internal.solvers.logistic.Softmax;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
    /** A row's likeliest class, all probabilities, and its label with that label's loss. */
    private record Score(int best, double[] probabilities, int label, double loss) {}

    /**
     * How a model did.
     *
     * @param labelled the rows that have a label
     * @param unknown those of them whose label is no class of the model; they count as wrong, and have no loss
     */
    public record Quality(long rows, long labelled, long unknown, long right, double loss) implements Serializable {
        Quality plus(Quality other) {
            return new Quality(
                    rows + other.rows,
                    labelled + other.labelled,
                    unknown + other.unknown,
                    right + other.right,
                    loss + other.loss);
        }

        /** The fields for a summary, which are null without labels. */
        public Map<String, Double> fields() {
            return new TreeMap<>(
                    Map.of("accuracy", (double) right / labelled, "log_loss", loss / (labelled - unknown)));
        }

        @Override
        public String toString() {
            return labelled == 0
                    ? "no labels to compare with"
                    : "accuracy " + Numbers.brief((double) right / labelled) + ", log_loss "
                            + Numbers.brief(loss / (labelled - unknown))
                            + (unknown > 0
                                    ? " (" + Numbers.count(unknown, "row") + " with a label that the model lacks)"
                                    : "");
        }
    }

    private final List<String> classes;
    private final JavaRDD<Score> scores;

    public Scorer(TableModel model, Table table) {
        classes = model.encoding().classes();
        int outputs = model.outputs();
        Broadcast<Doubles> coefficients =
                JavaSparkContext.fromSparkContext(table.rows().context()).broadcast(new Doubles(model.coefficients()));
        scores = table.encoded(model.encoding(), -1, null)
                .flatMap(block -> score(block, coefficients.value().values(), outputs));
    }

    private static Iterator<Score> score(RowBlock block, double[] coefficients, int outputs) {
        double[] margins = new double[Math.multiplyExact(block.rows(), outputs)];
        Products.margins(block, 0, block.rows(), coefficients, outputs, margins);
        Softmax softmax = new Softmax(outputs);
        return IntStream.range(0, block.rows())
                .mapToObj(row -> {
                    int label = block.labels()[row];
                    double loss = softmax.evaluate(margins, row * outputs, Math.max(0, label));
                    double[] p = softmax.probabilities().clone();
                    return new Score(
                            IntStream.range(0, p.length)
                                    .reduce((a, b) -> p[b] > p[a] ? b : a)
                                    .orElseThrow(),
                            p,
                            label,
                            label < 0 ? 0 : loss);
                })
                .iterator();
    }

    /** One pass, which also finds any fault in the table. */
    public Quality quality() {
        Quality none = new Quality(0, 0, 0, 0, 0);
        JavaRDD<Quality> sums = scores.mapPartitions(all -> {
            Quality sum = none;
            while (all.hasNext()) {
                Score score = all.next();
                sum = sum.plus(new Quality(
                        1,
                        score.label == Encoder.NO_LABEL ? 0 : 1,
                        score.label == Encoder.UNKNOWN_LABEL ? 1 : 0,
                        score.best == score.label ? 1 : 0,
                        score.loss));
            }
            return List.of(sum).iterator();
        });
        return Jobs.run(sums, sum -> sum).stream().reduce(none, Quality::plus);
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
