package io.schwarz.spark.ml;

import io.schwarz.internal.job.ml.LinearTraining;
import java.util.Optional;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable$;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;

/** MLlib's linear regression under the squared error, solved by Schwarz methods. It has MLlib's Params, defaults and objective, and returns MLlib's own model. Here {@code tol} bounds the relative error in the objective. */
public final class SchwarzLinearRegression extends LinearRegression {
    private static final long serialVersionUID = 1;

    /** An estimator with the default settings. */
    public SchwarzLinearRegression() {
        this(Identifiable$.MODULE$.randomUID("linReg"));
    }

    /** An estimator with the default settings and this identifier. */
    public SchwarzLinearRegression(String uid) {
        super(uid);
        setDefault(numFolds(), 0);
    }

    /** How the fit that returned this very model went. A copy, or a model that was loaded, has no report. */
    public static Optional<FitReport> report(LinearRegressionModel model) {
        return Reports.of(model);
    }

    /** Reads saved estimators. */
    public static MLReader<LinearRegression> read() {
        return new DefaultParamsReader<>();
    }

    /** Loads a saved estimator. */
    public static SchwarzLinearRegression load(String path) {
        return (SchwarzLinearRegression) read().load(path);
    }

    /** Fits as MLlib does. Where folds have chosen the penalty, the model's {@code regParam} is their choice. */
    @Override
    public LinearRegressionModel fit(Dataset<?> dataset) {
        return Reports.withChosenPenalty(super.fit(dataset));
    }

    @Override
    public LinearRegressionModel train(Dataset<?> dataset) {
        return Reports.keep(LinearTraining.of(this, AddedParams.tuning(this), dataset));
    }

    @Override
    public SchwarzLinearRegression copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    /** The folds of the cross-validation that chooses the penalty, or 0 to use {@code regParam} (0). */
    public IntParam numFolds() {
        return AddedParams.numFolds(this);
    }

    public int getNumFolds() {
        return (Integer) getOrDefault(numFolds());
    }

    public SchwarzLinearRegression setNumFolds(int value) {
        set(numFolds(), value);
        return this;
    }

    /** A factor of the penalty for each feature, where 0 leaves it unpenalised (all 1). */
    public DoubleArrayParam penaltyFactors() {
        return AddedParams.penaltyFactors(this);
    }

    public double[] getPenaltyFactors() {
        return getOrDefault(penaltyFactors());
    }

    public SchwarzLinearRegression setPenaltyFactors(double[] value) {
        set(penaltyFactors(), value);
        return this;
    }

    // MLlib's setters, so that a chain of them keeps this type.

    @Override
    public SchwarzLinearRegression setElasticNetParam(double value) {
        super.setElasticNetParam(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setStandardization(boolean value) {
        super.setStandardization(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setLoss(String value) {
        super.setLoss(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setEpsilon(double value) {
        super.setEpsilon(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setMaxBlockSizeInMB(double value) {
        super.setMaxBlockSizeInMB(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setRegParam(double value) {
        super.setRegParam(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setFitIntercept(boolean value) {
        super.setFitIntercept(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setMaxIter(int value) {
        super.setMaxIter(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setTol(double value) {
        super.setTol(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setSolver(String value) {
        super.setSolver(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setAggregationDepth(int value) {
        super.setAggregationDepth(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setWeightCol(String value) {
        super.setWeightCol(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setLabelCol(String value) {
        super.setLabelCol(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setFeaturesCol(String value) {
        super.setFeaturesCol(value);
        return this;
    }

    @Override
    public SchwarzLinearRegression setPredictionCol(String value) {
        super.setPredictionCol(value);
        return this;
    }
}
