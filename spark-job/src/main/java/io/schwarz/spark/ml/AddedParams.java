package io.schwarz.spark.ml;

import io.schwarz.internal.job.ml.Training;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Params;

/** The Params that all our Estimators add to MLlib's. */
final class AddedParams {
    private AddedParams() {}

    static IntParam numFolds(Params owner) {
        return new IntParam(
                owner.uid(),
                "numFolds",
                "The folds of the cross-validation that chooses the penalty, or 0 to use regParam");
    }

    static DoubleArrayParam penaltyFactors(Params owner) {
        return new DoubleArrayParam(
                owner, "penaltyFactors", "A factor of the penalty for each feature, where 0 leaves it unpenalised");
    }

    static Training.Tuning tuning(Params owner) {
        return new Training.Tuning(
                (Integer) owner.getOrDefault(numFolds(owner)),
                owner.isSet(penaltyFactors(owner)) ? owner.getOrDefault(penaltyFactors(owner)) : new double[0]);
    }
}
