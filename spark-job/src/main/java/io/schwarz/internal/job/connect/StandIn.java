package io.schwarz.internal.job.connect;

import io.schwarz.spark.ml.SchwarzLogisticRegression;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;

/** What a Connect server runs in place of MLlib's LogisticRegression. It is saved as that, so that its files load anywhere. */
public final class StandIn extends LogisticRegression {
    private static final long serialVersionUID = 1;

    /** For the service loader. */
    public StandIn() {}

    /** With the client's identifier. */
    public StandIn(String uid) {
        super(uid);
    }

    /** The server looks for this method by its name. */
    public static LogisticRegression load(String path) {
        return LogisticRegression.load(path);
    }

    @Override
    public LogisticRegressionModel train(Dataset<?> dataset) {
        return copyValues(new SchwarzLogisticRegression(uid()), ParamMap.empty())
                .train(dataset);
    }

    @Override
    public MLWriter write() {
        return copyValues(new LogisticRegression(uid()), ParamMap.empty()).write();
    }
}
