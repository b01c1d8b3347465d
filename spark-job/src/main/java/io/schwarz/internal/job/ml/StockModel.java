package io.schwarz.internal.job.ml;

import java.util.Arrays;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Matrix;

/** Makes MLlib's own model from our coefficients, which go feature by feature with the intercept last. */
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
}
