package io.schwarz.internal.job.connect;

import io.schwarz.spark.ml.SchwarzLinearRegression;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;

/** What a Connect server runs in place of MLlib's LinearRegression. It is saved as that, so that its files load anywhere. */
public final class LinearStandIn extends LinearRegression {
    private static final long serialVersionUID = 1;

    /** For the service loader. */
    public LinearStandIn() {}

    /** With the client's identifier. */
    public LinearStandIn(String uid) {
        super(uid);
    }

    /** The server looks for this method by its name. */
    public static LinearRegression load(String path) {
        return LinearRegression.load(path);
    }

    @Override
    public LinearRegressionModel train(Dataset<?> dataset) {
        // A client's program must keep working, so the loss that we lack stays with MLlib.
        return getLoss().equals("huber")
                ? super.train(dataset)
                : copyValues(new SchwarzLinearRegression(uid()), ParamMap.empty())
                        .train(dataset);
    }

    @Override
    public MLWriter write() {
        return copyValues(new LinearRegression(uid()), ParamMap.empty()).write();
    }
}
