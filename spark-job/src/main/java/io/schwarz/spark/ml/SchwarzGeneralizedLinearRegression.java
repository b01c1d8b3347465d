package io.schwarz.spark.ml;

import io.schwarz.internal.job.ml.LinearTraining;
import java.util.Optional;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable$;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;

/** MLlib's generalised linear regression for any number of features, with the elastic net. It has MLlib's Params, defaults and objective, and returns MLlib's own model. Here {@code tol} bounds the relative error in the objective. */
public final class SchwarzGeneralizedLinearRegression extends GeneralizedLinearRegression {
    private static final long serialVersionUID = 1;

    /** An estimator with the default settings. */
    public SchwarzGeneralizedLinearRegression() {
        this(Identifiable$.MODULE$.randomUID("glm"));
    }

    /** An estimator with the default settings and this identifier. */
    public SchwarzGeneralizedLinearRegression(String uid) {
        super(uid);
        setDefault(numFolds(), 0);
        setDefault(elasticNetParam(), 0.0);
    }

    /** How the fit that returned this very model went. A copy, or a model that was loaded, has no report. */
    public static Optional<FitReport> report(GeneralizedLinearRegressionModel model) {
        return Reports.of(model);
    }

    /** Reads saved estimators. */
    public static MLReader<GeneralizedLinearRegression> read() {
        return new DefaultParamsReader<>();
    }

    /** Loads a saved estimator. */
    public static SchwarzGeneralizedLinearRegression load(String path) {
        return (SchwarzGeneralizedLinearRegression) read().load(path);
    }

    /** Fits as MLlib does. Where folds have chosen the penalty, the model's {@code regParam} is their choice. */
    @Override
    public GeneralizedLinearRegressionModel fit(Dataset<?> dataset) {
        return Reports.withChosenPenalty(super.fit(dataset));
    }

    @Override
    public GeneralizedLinearRegressionModel train(Dataset<?> dataset) {
        return Reports.keep(LinearTraining.of(this, getElasticNetParam(), AddedParams.tuning(this), dataset));
    }

    @Override
    public SchwarzGeneralizedLinearRegression copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    /** The share of L1 in the penalty, from 0 to 1 (0). */
    public DoubleParam elasticNetParam() {
        return new DoubleParam(uid(), "elasticNetParam", "The share of L1 in the penalty, from 0 to 1");
    }

    public double getElasticNetParam() {
        return (Double) getOrDefault(elasticNetParam());
    }

    public SchwarzGeneralizedLinearRegression setElasticNetParam(double value) {
        set(elasticNetParam(), value);
        return this;
    }

    /** The folds of the cross-validation that chooses the penalty, or 0 to use {@code regParam} (0). */
    public IntParam numFolds() {
        return AddedParams.numFolds(this);
    }

    public int getNumFolds() {
        return (Integer) getOrDefault(numFolds());
    }

    public SchwarzGeneralizedLinearRegression setNumFolds(int value) {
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

    public SchwarzGeneralizedLinearRegression setPenaltyFactors(double[] value) {
        set(penaltyFactors(), value);
        return this;
    }

    // MLlib's setters, so that a chain of them keeps this type.

    @Override
    public SchwarzGeneralizedLinearRegression setFamily(String value) {
        super.setFamily(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setLink(String value) {
        super.setLink(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setVariancePower(double value) {
        super.setVariancePower(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setLinkPower(double value) {
        super.setLinkPower(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setOffsetCol(String value) {
        super.setOffsetCol(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setLinkPredictionCol(String value) {
        super.setLinkPredictionCol(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setRegParam(double value) {
        super.setRegParam(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setFitIntercept(boolean value) {
        super.setFitIntercept(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setMaxIter(int value) {
        super.setMaxIter(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setTol(double value) {
        super.setTol(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setSolver(String value) {
        super.setSolver(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setAggregationDepth(int value) {
        super.setAggregationDepth(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setWeightCol(String value) {
        super.setWeightCol(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setLabelCol(String value) {
        super.setLabelCol(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setFeaturesCol(String value) {
        super.setFeaturesCol(value);
        return this;
    }

    @Override
    public SchwarzGeneralizedLinearRegression setPredictionCol(String value) {
        super.setPredictionCol(value);
        return this;
    }
}
