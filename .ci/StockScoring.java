import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Prints a saved model's accuracy on the sample of crops, with nothing but Spark on the classpath. */
public final class StockScoring {
    public static void main(String[] arguments) throws Exception {
        try (SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .getOrCreate()) {
            Dataset<Row> table = spark.read().option("header", true).csv(arguments[1]);
            Dataset<Row> scored = PipelineModel.load(arguments[0]).transform(table);
            System.out.println((double) scored.where("predicted_label = crop").count() / table.count());
        }
    }
}
