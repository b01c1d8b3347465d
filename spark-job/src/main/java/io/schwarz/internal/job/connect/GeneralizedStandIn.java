package io.schwarz.internal.job.connect;

import io.schwarz.spark.ml.SchwarzGeneralizedLinearRegression;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;

/** What a Connect server runs in place of MLlib's GeneralizedLinearRegression. It is saved as that, so that its files load anywhere. */
public final class GeneralizedStandIn extends GeneralizedLinearRegression {
    private static final long serialVersionUID = 1;

    /** For the service loader. */
    public GeneralizedStandIn() {}

    /** With the client's identifier. */
    public GeneralizedStandIn(String uid) {
        super(uid);
    }

    /** The server looks for this method by its name. */
    public static GeneralizedLinearRegression load(String path) {
        return GeneralizedLinearRegression.load(path);
    }

    @Override
    public GeneralizedLinearRegressionModel train(Dataset<?> dataset) {
        return copyValues(new SchwarzGeneralizedLinearRegression(uid()), ParamMap.empty())
                .train(dataset);
    }

    @Override
    public MLWriter write() {
        return copyValues(new GeneralizedLinearRegression(uid()), ParamMap.empty())
                .write();
    }
}
