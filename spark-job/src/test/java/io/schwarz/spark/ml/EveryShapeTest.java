package io.schwarz.spark.ml;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.job.LocalSpark;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The swap of one class name, on every shape of table. */
class EveryShapeTest {
    private static SparkSession spark;

    @BeforeAll
    static void startSpark() {
        spark = SparkSession.builder()
                .config(LocalSpark.settings().set("spark.driver.maxResultSize", "8m"))
                .getOrCreate();
    }

    @AfterAll
    static void stopSpark() {
        spark.stop();
    }

    private static Dataset<Row> frame(List<Row> rows, int partitions) {
        return spark.createDataFrame(
                JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, partitions),
                new StructType().add("label", "double").add("features", SQLDataTypes.VectorType()));
    }

    /** Together the terms are beyond this session's limit of 8 MB, however few the partitions and however flat the tree. */
    @ParameterizedTest
    @CsvSource({"3, 0", "4, 2", "9, 1"})
    void aSumStaysWithinTheDriversLimitOnResults(int partitions, int depth) {
        int length = 400_000;
        try (Workers workers = new SparkWorkers(JavaSparkContext.fromSparkContext(spark.sparkContext()))) {
            Parts.Work<List<double[]>, double[]> adder = terms ->
                    terms.stream().reduce((a, b) -> Dense.combine(1, a, 1, b)).orElseThrow();
            List<double[]> terms = workers.of(Collections.nCopies(partitions, 1))
                    .sums(one -> new Random(1).doubles(length).toArray(), adder, 8.0 * length, depth);
            assertEquals(partitions * new Random(1).nextDouble(), adder.on(terms)[0], 1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e6, 2e9, Integer.MAX_VALUE})
    void aHugeLabelIsRefusedBeforeAnythingIsSizedByIt(double label) {
        Dataset<Row> data =
                frame(List.of(RowFactory.create(0.0, Vectors.dense(1)), RowFactory.create(label, Vectors.dense(2))), 2);
        String message = assertThrows(InputException.class, () -> new SchwarzLogisticRegression().fit(data))
                .getMessage();
        assertTrue(message.contains("largest label is " + (long) label), message);
    }

    /** From the model itself, as MLlib's manual defines it. */
    private static double objective(LogisticRegressionModel model, List<Row> rows) {
        double[] sums = new double[model.numFeatures()];
        double[] squares = new double[sums.length];
        double loss = 0;
        for (Row row : rows) {
            Vector x = row.getAs(1);
            loss -= Math.log(model.predictProbability(x).apply((int) row.getDouble(0))) / rows.size();
            SparseVector sparse = x.toSparse();
            for (int e = 0; e < sparse.indices().length; e++) {
                sums[sparse.indices()[e]] += sparse.values()[e];
                squares[sparse.indices()[e]] += sparse.values()[e] * sparse.values()[e];
            }
        }
        double[] b = model.coefficientMatrix().toArray();
        double share = model.getElasticNetParam();
        return loss
                + model.getRegParam()
                        * IntStream.range(0, b.length)
                                .mapToDouble(i -> {
                                    int j = i / (b.length / sums.length);
                                    double scaled = b[i]
                                            * Math.sqrt(Math.max(0, squares[j] - sums[j] * sums[j] / rows.size())
                                                    / (rows.size() - 1));
                                    return share * Math.abs(scaled) + (1 - share) * scaled * scaled / 2;
                                })
                                .sum();
    }

    @ParameterizedTest
    @EnumSource
    @Tag("slow")
    void withTheDefaultIterationsItIsNeverWorseThanMllib(TableShape shape) {
        List<Row> rows = shape.rows();
        Dataset<Row> data = frame(rows, 2);
        LogisticRegressionModel theirs = new LogisticRegression()
                .setRegParam(shape.regParam)
                .setElasticNetParam(shape.elasticNet)
                .fit(data);
        LogisticRegressionModel ours = new SchwarzLogisticRegression()
                .setRegParam(shape.regParam)
                .setElasticNetParam(shape.elasticNet)
                .fit(data);
        assertTrue(
                objective(ours, rows) <= objective(theirs, rows) * (1 + ours.getTol()),
                objective(ours, rows) + " against " + objective(theirs, rows));
        assertEquals(
                theirs.coefficientMatrix().getClass(), ours.coefficientMatrix().getClass());
    }

    @Tag("slow")
    @Test
    void citiesWithinStatesTakeAFewPassesHoweverTheyArePartitioned() {
        List<Integer> passes = Stream.of(1, 9)
                .map(count -> SchwarzLogisticRegression.report(new SchwarzLogisticRegression()
                                .setRegParam(1e-8)
                                .setNumPartitions(count)
                                .fit(frame(TableShape.NESTED.rows(), 2)))
                        .orElseThrow())
                .filter(report -> report.stopReason().equals("converged"))
                .map(FitReport::passes)
                .toList();
        assertEquals(List.of(passes.get(0), passes.get(0)), passes);
        assertTrue(passes.get(0) <= 30, passes.toString());
    }

    @Tag("slow")
    @Test
    void everyValueThatMllibTakesIsTaken() {
        Dataset<Row> data = frame(TableShape.GENES.rows(), 2);
        for (LogisticRegression estimator : List.of(
                new SchwarzLogisticRegression().setTol(1),
                new SchwarzLogisticRegression().setTol(Double.POSITIVE_INFINITY),
                new SchwarzLogisticRegression().setTol(0).setMaxIter(2),
                new SchwarzLogisticRegression()
                        .setMaxIter(0)
                        .setFamily("Multinomial")
                        .setAggregationDepth(9)
                        .setMaxBlockSizeInMB(0.001))) {
            assertEquals(
                    3,
                    estimator.setRegParam(0.1).setElasticNetParam(0.5).fit(data).numClasses());
        }
    }

    /** The partitions' gradients alone would be 26 MB. */
    @Test
    @Tag("slow")
    void aWideModelOnManyPartitionsKeepsWithinTheLimitOnResults() {
        Random random = new Random(0);
        List<Row> rows = IntStream.range(0, 640)
                .mapToObj(i -> RowFactory.create(
                        (double) (i % 5),
                        Vectors.sparse(
                                20_000,
                                random.ints(0, 20_000)
                                        .distinct()
                                        .limit(2000)
                                        .sorted()
                                        .toArray(),
                                random.doubles(2000).toArray())))
                .toList();
        LogisticRegressionModel model = new SchwarzLogisticRegression()
                .setRegParam(1)
                .setMaxIter(3)
                .setNumPartitions(32)
                .fit(frame(rows, 32));
        assertTrue(objective(model, rows) < Math.log(5) / 2);
    }
}
