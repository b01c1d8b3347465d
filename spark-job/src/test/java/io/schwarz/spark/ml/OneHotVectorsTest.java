package io.schwarz.spark.ml;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.job.LocalSpark;
import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.feature.OneHotEncoder;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Crossed and nested categories, as MLlib's encoder hands them to the Estimators. */
@Tag("slow")
class OneHotVectorsTest {
    private static Dataset<Row> table(SparkSession spark, boolean dropLast) {
        Dataset<Row> rows = spark.range(0, 40_000, 1, 3)
                .selectExpr("id div 10 as user", "pmod(hash(id), 1500) as item", "id % 7 as day", "randn(1) as x")
                .selectExpr("*", "item div 5 as brand", "0.3 * x + 0.4 * sin(user) + 0.4 * cos(item) as margin")
                .selectExpr("*", "double(margin + randn(2) > 0) as bought", "exp(margin) * (0.5 + rand(3)) as amount");
        Dataset<Row> encoded = new OneHotEncoder()
                .setInputCols(new String[] {"user", "item", "brand", "day"})
                .setOutputCols(new String[] {"a", "b", "c", "d"})
                .setDropLast(dropLast)
                .fit(rows)
                .transform(rows);
        return new VectorAssembler()
                .setInputCols(new String[] {"a", "x", "b", "c", "d"})
                .setOutputCol("features")
                .transform(encoded)
                .cache();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyEstimatorTakesFewPasses(boolean dropLast) throws IOException {
        try (SparkSession spark = LocalSpark.session()) {
            Dataset<Row> data = table(spark, dropLast);
            for (FitReport report : List.of(
                    SchwarzLogisticRegression.report(new SchwarzLogisticRegression()
                                    .setRegParam(1e-4)
                                    .setLabelCol("bought")
                                    .fit(data))
                            .orElseThrow(),
                    SchwarzGeneralizedLinearRegression.report(new SchwarzGeneralizedLinearRegression()
                                    .setFamily("poisson")
                                    .setLabelCol("amount")
                                    .fit(data))
                            .orElseThrow(),
                    SchwarzLinearRegression.report(new SchwarzLinearRegression()
                                    .setLabelCol("amount")
                                    .fit(data))
                            .orElseThrow())) {
                assertEquals("converged", report.stopReason(), report::toString);
                assertTrue(report.passes() <= 30, report::toString);
            }
        }
    }
}
