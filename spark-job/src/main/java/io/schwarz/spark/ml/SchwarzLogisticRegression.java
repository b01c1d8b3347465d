package io.schwarz.spark.ml;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.ml.LogisticTraining;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable$;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * MLlib's logistic regression, solved by Schwarz methods. It has MLlib's Params and defaults, and returns MLlib's own
 * model. Here {@code tol} is the relative error in the objective, proven by a duality gap when there is a penalty.
 */
public final class SchwarzLogisticRegression extends LogisticRegression {
    private static final long serialVersionUID = 1;

    private transient @Nullable LogisticRegressionModel warmStart;

    /** An estimator with the default settings. */
    public SchwarzLogisticRegression() {
        this(Identifiable$.MODULE$.randomUID("logreg"));
    }

    /** An estimator with the default settings and this identifier. */
    public SchwarzLogisticRegression(String uid) {
        super(uid);
        setDefault(form(), "auto");
        setDefault(method(), "auto");
        setDefault(classWeight(), "none");
        setDefault(penalizeIntercept(), false);
        setDefault(numPartitions(), 0);
        setDefault(seed(), 0);
        setDefault(numFolds(), 0);
    }

    /** How the fit that returned this very model went. A copy, or a model that was loaded, has no report. */
    public static Optional<FitReport> report(LogisticRegressionModel model) {
        return Reports.of(model);
    }

    /** Reads saved estimators. */
    public static MLReader<LogisticRegression> read() {
        return new DefaultParamsReader<>();
    }

    /** Loads a saved estimator. */
    public static SchwarzLogisticRegression load(String path) {
        return (SchwarzLogisticRegression) read().load(path);
    }

    /** Fits as MLlib does. Where folds have chosen the penalty, the model's {@code regParam} is their choice. */
    @Override
    public LogisticRegressionModel fit(Dataset<?> dataset) {
        return Reports.withChosenPenalty(super.fit(dataset));
    }

    @Override
    public LogisticRegressionModel train(Dataset<?> dataset) {
        if (!getClassWeight().matches("none|balanced")) {
            throw new InputException("classWeight must be none or balanced, but is '" + getClassWeight() + "'.");
        }
        Map<String, List<String>> options = new HashMap<>(Map.of(
                "form",
                List.of(getForm()),
                "method",
                List.of(getMethod()),
                "max-iterations",
                List.of(Integer.toString(getMaxIter()))));
        if (isSet(seed())) {
            options.put("seed", List.of(Integer.toString(getSeed())));
        }
        if (getNumPartitions() != 0) {
            options.put("subdomains", List.of(Integer.toString(getNumPartitions())));
        }
        return Reports.keep(LogisticTraining.of(
                this,
                AddedParams.tuning(this),
                new LogisticTraining.Extras(
                        new OptionValues(options),
                        getClassWeight().equals("balanced"),
                        getPenalizeIntercept(),
                        warmStart),
                dataset));
    }

    @Override
    public SchwarzLogisticRegression copy(ParamMap extra) {
        SchwarzLogisticRegression copy = defaultCopy(extra);
        copy.warmStart = warmStart;
        return copy;
    }

    /** Begins the next fits from a model of the same shape. It is no Param, and is not saved. */
    @Override
    public SchwarzLogisticRegression setInitialModel(LogisticRegressionModel model) {
        warmStart = model;
        return this;
    }

    // A Param is equal to any other with its owner and name. Making it anew spares a field that is unset while MLlib's
    // constructor runs.

    /** Whether the subspaces are coefficients or rows: auto, primal or dual (auto). */
    public Param<String> form() {
        return new Param<>(uid(), "form", "Whether the subspaces are coefficients or rows: auto, primal or dual");
    }

    public String getForm() {
        return getOrDefault(form());
    }

    public SchwarzLogisticRegression setForm(String value) {
        set(form(), value);
        return this;
    }

    /** The method, by its name on the command line (auto). */
    public Param<String> method() {
        return new Param<>(uid(), "method", "The method, by its name on the command line");
    }

    public String getMethod() {
        return getOrDefault(method());
    }

    public SchwarzLogisticRegression setMethod(String value) {
        set(method(), value);
        return this;
    }

    /** none, or balanced to weight every class to the same total (none). */
    public Param<String> classWeight() {
        return new Param<>(uid(), "classWeight", "none, or balanced to weight every class to the same total");
    }

    public String getClassWeight() {
        return getOrDefault(classWeight());
    }

    public SchwarzLogisticRegression setClassWeight(String value) {
        set(classWeight(), value);
        return this;
    }

    /** Whether the intercept is penalised like a coefficient (false). */
    public BooleanParam penalizeIntercept() {
        return new BooleanParam(uid(), "penalizeIntercept", "Whether the intercept is penalised like a coefficient");
    }

    public boolean getPenalizeIntercept() {
        return (Boolean) getOrDefault(penalizeIntercept());
    }

    public SchwarzLogisticRegression setPenalizeIntercept(boolean value) {
        set(penalizeIntercept(), value);
        return this;
    }

    /** The partitions to deal the rows to, or 0 to leave that open (0). */
    public IntParam numPartitions() {
        return new IntParam(uid(), "numPartitions", "The partitions to deal the rows to, or 0 to leave that open");
    }

    public int getNumPartitions() {
        return (Integer) getOrDefault(numPartitions());
    }

    public SchwarzLogisticRegression setNumPartitions(int value) {
        set(numPartitions(), value);
        return this;
    }

    /** The folds of the cross-validation that chooses the penalty, or 0 to use {@code regParam} (0). */
    public IntParam numFolds() {
        return AddedParams.numFolds(this);
    }

    public int getNumFolds() {
        return (Integer) getOrDefault(numFolds());
    }

    public SchwarzLogisticRegression setNumFolds(int value) {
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

    public SchwarzLogisticRegression setPenaltyFactors(double[] value) {
        set(penaltyFactors(), value);
        return this;
    }

    /** The seed of the folds and of the randomized methods (0). */
    public IntParam seed() {
        return new IntParam(uid(), "seed", "The seed of the folds and of the randomized methods");
    }

    public int getSeed() {
        return (Integer) getOrDefault(seed());
    }

    public SchwarzLogisticRegression setSeed(int value) {
        set(seed(), value);
        return this;
    }

    // MLlib's setters, so that a chain of them keeps this type.

    @Override
    public SchwarzLogisticRegression setRegParam(double value) {
        super.setRegParam(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setElasticNetParam(double value) {
        super.setElasticNetParam(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setMaxIter(int value) {
        super.setMaxIter(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setTol(double value) {
        super.setTol(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setFitIntercept(boolean value) {
        super.setFitIntercept(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setFamily(String value) {
        super.setFamily(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setStandardization(boolean value) {
        super.setStandardization(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setThreshold(double value) {
        super.setThreshold(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setThresholds(double[] value) {
        super.setThresholds(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setWeightCol(String value) {
        super.setWeightCol(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setAggregationDepth(int value) {
        super.setAggregationDepth(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setMaxBlockSizeInMB(double value) {
        super.setMaxBlockSizeInMB(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setLowerBoundsOnCoefficients(Matrix value) {
        super.setLowerBoundsOnCoefficients(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setUpperBoundsOnCoefficients(Matrix value) {
        super.setUpperBoundsOnCoefficients(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setLowerBoundsOnIntercepts(Vector value) {
        super.setLowerBoundsOnIntercepts(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setUpperBoundsOnIntercepts(Vector value) {
        super.setUpperBoundsOnIntercepts(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setLabelCol(String value) {
        super.setLabelCol(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setFeaturesCol(String value) {
        super.setFeaturesCol(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setPredictionCol(String value) {
        super.setPredictionCol(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setRawPredictionCol(String value) {
        super.setRawPredictionCol(value);
        return this;
    }

    @Override
    public SchwarzLogisticRegression setProbabilityCol(String value) {
        super.setProbabilityCol(value);
        return this;
    }
}
