package io.schwarz.internal.solvers.models.regression.family;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The loss of one row as a function of its margin. It is half of the unit deviance, and so 0 for a perfect fit.
 * Weights are applied by the caller. Every solver, the duality gap, cross-validation and scoring know a family only by
 * these methods.
 */
public interface Family extends Serializable {
    /** How a margin becomes the mean of the response. */
    Link link();

    /** From each row's response and margins, writes its loss, its residuals and its curvatures. */
    void evaluate(Batch batch);

    /**
     * From each row's response and residuals r, writes into {@code losses} the least value of loss(m) + r m over all
     * margins m. That is -loss*(-r), for the convex conjugate loss*, and is the row's part of the dual objective. The
     * residuals are within their range, but may be at its ends. The batch's margins are only a guess at where the least value is.
     */
    void conjugate(Batch batch);

    /** Like {@link #evaluate}, but the curvatures are their expectation over the response: Fisher's information. */
    default void information(Batch batch) {
        evaluate(batch);
    }

    /** If the loss is not convex, its curvatures are always the information, and it has no conjugate. */
    default boolean isConvex() {
        return true;
    }

    /** Whether the variance has a factor that must be estimated. */
    default boolean hasDispersion() {
        return false;
    }

    /** The dispersion that R puts into the likelihood. */
    default double likelihoodDispersion(double deviance, long rows, double weight) {
        return 1;
    }

    /** A row's weighted log-likelihood if its mean were its response, or NaN if there is no formula. It is 0 for a class. */
    default double saturatedLikelihood(double response, double weight, double trials, double dispersion) {
        return classes() > 0 ? 0 : Double.NaN;
    }

    /** The infimum of a response's residual over all margins. */
    default double leastResidual(double response) {
        return Double.NEGATIVE_INFINITY;
    }

    /** The supremum of a response's residual over all margins. */
    default double mostResidual(double response) {
        return Double.POSITIVE_INFINITY;
    }

    /** What a finite response must be if this one is not allowed, such as "at least 0"; otherwise null. */
    default @Nullable String requirement(double response) {
        return null;
    }

    /** The best intercepts of a model without features, from the mean response of each output. */
    default double[] intercepts(double[] means) {
        return Arrays.stream(means).map(link()::margin).toArray();
    }

    /** How many margins a row has. Only {@link Multinomial} has more than one. */
    default int outputs() {
        return 1;
    }

    /** How many classes the responses number from 0, or 0 if the response is a quantity. */
    default int classes() {
        return 0;
    }
}
