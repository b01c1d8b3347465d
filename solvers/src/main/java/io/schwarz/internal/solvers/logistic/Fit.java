package io.schwarz.internal.solvers.logistic;

import java.util.List;

/**
 * A fitted model.
 *
 * @param coefficients feature by feature and the intercept last
 * @param form the form that finished
 * @param passes how many times the rows were gone through
 * @param separable whether the classes are separable without a penalty, so that there is no minimum
 */
public record Fit(
        double[] coefficients,
        int outputs,
        double regParam,
        Regression.Form form,
        int partitions,
        int passes,
        boolean separable,
        List<String> warnings) {
    /** The words for faults of the labels, which the command line and the Estimator share. */
    public static final String SEPARABLE =
            "the classes are separable, so without a penalty there is no minimum: the coefficients would grow for ever.";

    public static final String ONE_CLASS = "there is only one class, so there is nothing to tell apart.";

    public static String tooManyClasses(int classes) {
        return "there are " + classes + " classes, but the family binomial takes two. Choose multinomial.";
    }
}
