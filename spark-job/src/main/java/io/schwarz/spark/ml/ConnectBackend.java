package io.schwarz.spark.ml;

import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.connect.plugin.MLBackendPlugin;

/** Has a Spark Connect server fit MLlib's {@code LogisticRegression}, {@code LinearRegression} and {@code GeneralizedLinearRegression} by the Estimators of this package. Name this class in {@code spark.connect.ml.backend.classes}. It needs Spark 4, and nothing else in the jar refers to it. */
public final class ConnectBackend implements MLBackendPlugin {
    private static final Map<String, String> STAND_INS = Map.of(
            "org.apache.spark.ml.classification.LogisticRegression", "StandIn",
            "org.apache.spark.ml.regression.LinearRegression", "LinearStandIn",
            "org.apache.spark.ml.regression.GeneralizedLinearRegression", "GeneralizedStandIn");

    /** The server makes one. */
    public ConnectBackend() {}

    @Override
    public Optional<String> transform(String name) {
        return Optional.ofNullable(STAND_INS.get(name)).map(standIn -> "io.schwarz.internal.job.connect." + standIn);
    }
}
