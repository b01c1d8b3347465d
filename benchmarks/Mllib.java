import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Fits MLlib's logistic regression to a cached table, so that its log shows the objective of each iteration. */
public final class Mllib {
    /** Takes a LIBSVM file, its number of features, the penalty, and whether to standardise. */
    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .getOrCreate();
        Dataset<Row> data = spark.read()
                .format("libsvm")
                .option("numFeatures", arguments[1])
                .load(arguments[0])
                .cache();
        data.count();
        System.out.println("Fitting");
        new LogisticRegression()
                .setRegParam(Double.parseDouble(arguments[2]))
                .setStandardization(Boolean.parseBoolean(arguments[3]))
                .setMaxIter(100_000)
                .setTol(0)
                .fit(data);
    }
}
