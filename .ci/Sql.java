import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** Runs the statements of a file, one on each line, in stock Spark. */
public final class Sql {
    public static void main(String[] arguments) throws Exception {
        try (SparkSession spark = SparkSession.builder().master("local[2]").getOrCreate()) {
            Files.readAllLines(Path.of(arguments[0])).forEach(spark::sql);
        }
    }
}
