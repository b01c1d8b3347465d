import io.schwarz.spark.ml.SchwarzLogisticRegression;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Fits cached tables with MLlib's Estimator and with ours, twice in turn, and prints the better time of each. */
public final class Estimators {
    private record Outcome(double objective, double seconds) {
        Outcome orFaster(Outcome other) {
            return other.seconds < seconds ? other : this;
        }

        String cells() {
            return String.format(Locale.ROOT, "%.7g\t%.1f s", objective, seconds);
        }
    }

    /** Each argument is a LIBSVM file, the penalty, its share of L1, and whether to standardise, with commas between. */
    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .getOrCreate();
        spark.sparkContext().setLogLevel("OFF");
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
        spark.stop();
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
}
