import io.schwarz.spark.ml.SchwarzGeneralizedLinearRegression;
import io.schwarz.spark.ml.SchwarzLinearRegression;
import io.schwarz.spark.ml.SchwarzLogisticRegression;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Fits cached tables with MLlib's Estimators and with ours, twice in turn, and prints the better time of each. */
public final class Estimators {
    private record Outcome(double objective, double seconds) {
        Outcome orFaster(Outcome other) {
            return other.seconds < seconds ? other : this;
        }

        String cells() {
            return String.format(Locale.ROOT, "%.7g\t%.1f s", objective, seconds);
        }
    }

    /**
     * For the logistic regression, each argument is a LIBSVM file, the penalty, its share of L1, and whether to standardise, with
     * commas between. The arguments {@code linear ROWS} time the other two Estimators, on generated tables of so many rows.
     */
    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .getOrCreate();
        spark.sparkContext().setLogLevel("OFF");
        if (arguments[0].equals("linear")) {
            linear(spark, Integer.parseInt(arguments[1]));
        } else {
            logistic(spark, arguments);
        }
        spark.stop();
    }

    private static void logistic(SparkSession spark, String[] arguments) {
        System.out.println("Table\tPenalty\tMLlib's objective\tIts time\tOur objective\tOur time");
        for (String argument : arguments) {
            String[] words = argument.split(",");
            Dataset<Row> data = spark.read().format("libsvm").load(words[0]).repartition(2).cache();
            data.count();
            Outcome theirs = fit(new LogisticRegression(), words, data);
            Outcome ours = fit(new SchwarzLogisticRegression(), words, data);
            System.out.println(String.join(
                    "\t",
                    Path.of(words[0]).getFileName().toString().split("-")[0],
                    words[1],
                    theirs.orFaster(fit(new LogisticRegression(), words, data)).cells(),
                    ours.orFaster(fit(new SchwarzLogisticRegression(), words, data)).cells()));
            data.unpersist(true);
        }
    }

    private static Outcome fit(LogisticRegression estimator, String[] words, Dataset<Row> data) {
        long start = System.nanoTime();
        double[] history = estimator
                .setRegParam(Double.parseDouble(words[1]))
                .setElasticNetParam(Double.parseDouble(words[2]))
                .setStandardization(Boolean.parseBoolean(words[3]))
                .fit(data)
                .summary()
                .objectiveHistory();
        return new Outcome(history[history.length - 1], (System.nanoTime() - start) / 1e9);
    }

    /** Both sides have the same Params and the default tolerance. The last column shows that they reach the same model. */
    private static void linear(SparkSession spark, int rows) {
        System.out.println("Table\tModel\tMLlib's deviance\tIts time\tOur deviance\tOur time\tLargest difference of a coefficient");
        for (String table : List.of("numbers", "categories")) {
            Dataset<Row> data = (table.equals("numbers") ? table(spark, rows, 100, 0) : table(spark, rows, 5, 6)).cache();
            data.count();
            for (String model : List.of("linear", "lasso", "poisson", "gamma")) {
                Function<Boolean, Fitted> fit = ours -> switch (model) {
                    case "linear" -> fit(ours ? new SchwarzLinearRegression() : new LinearRegression(), 0, data);
                    case "lasso" -> fit(ours ? new SchwarzLinearRegression() : new LinearRegression(), 0.01, data);
                    default -> fit(ours ? new SchwarzGeneralizedLinearRegression() : new GeneralizedLinearRegression(), model, data);
                };
                Fitted theirs = fit.apply(false);
                Fitted ours = fit.apply(true);
                double difference = 0;
                for (int j = 0; j < theirs.coefficients.size(); j++) {
                    difference = Math.max(difference, Math.abs(theirs.coefficients.apply(j) - ours.coefficients.apply(j)));
                }
                System.out.println(String.join(
                        "\t",
                        table,
                        model,
                        theirs.outcome.orFaster(fit.apply(false).outcome).cells(),
                        ours.outcome.orFaster(fit.apply(true).outcome).cells(),
                        String.format(Locale.ROOT, "%.0e", difference)));
            }
            data.unpersist(true);
        }
    }

    /** Some numbers, and categories of 10, 20, 40 and so on levels whose last is dropped; with a count and an amount to predict. */
    private static Dataset<Row> table(SparkSession spark, int rows, int numbers, int categories) {
        int width = numbers + 10 * ((1 << categories) - 1) - categories;
        double[] effects = new Random(0).doubles(width, -0.15, 0.15).toArray();
        MapFunction<Long, Row> maker = id -> {
            Random random = new Random(new SplittableRandom(id).nextLong());
            int[] indices = new int[numbers + categories];
            double[] values = new double[indices.length];
            int count = 0;
            for (; count < numbers; count++) {
                indices[count] = count;
                values[count] = random.nextGaussian();
            }
            for (int k = 0, first = numbers; k < categories; first += (10 << k++) - 1) {
                int level = random.nextInt(10 << k);
                if (level < (10 << k) - 1) {
                    indices[count] = first + level;
                    values[count++] = 1;
                }
            }
            Vector x = Vectors.sparse(width, Arrays.copyOf(indices, count), Arrays.copyOf(values, count));
            double mean = Math.exp(x.dot(Vectors.dense(effects)));
            double events = 0;
            for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
                events++;
            }
            return RowFactory.create(x.compressed(), events, mean * (random.nextExponential() + random.nextExponential()) / 2);
        };
        StructType schema = new StructType().add("features", SQLDataTypes.VectorType()).add("count", "double").add("amount", "double");
        return spark.range(0, rows, 1, 2).map(maker, Encoders.row(schema));
    }

    private record Fitted(Vector coefficients, Outcome outcome) {}

    private static Fitted fit(LinearRegression estimator, double lasso, Dataset<Row> data) {
        long start = System.nanoTime();
        LinearRegressionModel model = estimator.setRegParam(lasso).setElasticNetParam(1).setLabelCol("amount").fit(data);
        double seconds = (System.nanoTime() - start) / 1e9;
        return new Fitted(model.coefficients(), new Outcome(model.summary().meanSquaredError() * data.count(), seconds));
    }

    private static Fitted fit(GeneralizedLinearRegression estimator, String family, Dataset<Row> data) {
        estimator.setFamily(family).setLink("log").setLabelCol(family.equals("poisson") ? "count" : "amount");
        long start = System.nanoTime();
        GeneralizedLinearRegressionModel model = estimator.fit(data);
        double seconds = (System.nanoTime() - start) / 1e9;
        return new Fitted(model.coefficients(), new Outcome(model.summary().deviance(), seconds));
    }
}
