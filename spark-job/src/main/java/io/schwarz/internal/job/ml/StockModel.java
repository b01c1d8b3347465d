package io.schwarz.internal.job.ml;

import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegressionTrainingSummary;
import org.apache.spark.sql.Dataset;
import scala.Tuple2;

/** Makes MLlib's own models from our coefficients, which go feature by feature with the intercept last. */
final class StockModel {
    private StockModel() {}

    static LogisticRegressionModel of(
            String uid, double[] coefficients, int outputs, int classes, boolean multinomial) {
        int first = coefficients.length - outputs;
        // MLlib's binomial model reads its coefficients as one row of a transposed matrix.
        Matrix matrix =
                new DenseMatrix(outputs, first / outputs, Arrays.copyOf(coefficients, first), false).toDenseRowMajor();
        return new LogisticRegressionModel(
                uid,
                multinomial ? matrix.compressed() : matrix.compressedRowMajor(),
                new DenseVector(Arrays.copyOfRange(coefficients, first, coefficients.length)).compressed(),
                classes,
                multinomial);
    }

    /** The coefficients of one output, without the intercept. */
    static Vector slopes(double[] coefficients) {
        return new DenseVector(Arrays.copyOf(coefficients, coefficients.length - 1));
    }

    /** Spark 4.1 changed this summary's constructor, so its arguments are found by their names. */
    static LinearRegressionTrainingSummary summary(
            LinearRegressionModel model, Dataset<?> data, double[] variances, double[] history) {
        Tuple2<LinearRegressionModel, String> scoring = model.findSummaryModelAndPredictionCol();
        Map<String, Object> arguments = new HashMap<>();
        arguments.put("predictions", scoring._1().transform(data));
        arguments.put("predictionCol", scoring._2());
        arguments.put("labelCol", model.getLabelCol());
        arguments.put("featuresCol", model.getFeaturesCol());
        arguments.put("weightCol", DatasetRows.named(model, model.weightCol()));
        arguments.put("model", scoring._1());
        arguments.put("numFeatures", model.numFeatures());
        arguments.put("numCoefficients", model.numFeatures());
        arguments.put("fitIntercept", model.getFitIntercept());
        arguments.put("diagInvAtWA", variances);
        arguments.put("objectiveHistory", history);
        double[] slopes = model.coefficients().toArray();
        double[] all = Arrays.copyOf(slopes, slopes.length + (model.getFitIntercept() ? 1 : 0));
        Arrays.fill(all, slopes.length, all.length, model.intercept());
        arguments.put("coefficientArray", all);
        Constructor<?> constructor = LinearRegressionTrainingSummary.class.getConstructors()[0];
        try {
            return (LinearRegressionTrainingSummary) constructor.newInstance(Arrays.stream(constructor.getParameters())
                    .map(parameter -> Objects.requireNonNull(arguments.get(parameter.getName()), parameter.getName()))
                    .toArray());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("MLlib could not make its summary.", e);
        }
    }
}
