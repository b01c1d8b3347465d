package io.schwarz.internal.solvers.models.regression;

import java.util.List;

/**
 * A fitted model.
 *
 * @param coefficients feature by feature and the intercept last
 * @param form the form that finished
 * @param solver what took its last steps
 * @param passes how many times the rows were gone through
 * @param separable whether the classes are separable without a penalty, so that there is no minimum
 */
public record Fit(
        double[] coefficients,
        int outputs,
        double regParam,
        Regression.Form form,
        String solver,
        int partitions,
        int passes,
        boolean separable,
        List<String> warnings) {
    /** The words for faults of the labels, which the command line and the Estimator share. */
    public static final String SEPARABLE =
            "the classes are separable, so without a penalty there is no minimum: the coefficients would grow for ever.";

    public static final String ONE_CLASS = "there is only one class, so there is nothing to tell apart.";

    /** What makes a fit that has not converged easier. */
    public static final String EASIER =
            "A weak penalty makes a fit slow, above all on rare features that are standardised.";

    public static String tooManyClasses(int classes) {
        return "there are " + classes + " classes, but the family binomial takes two. Choose multinomial.";
    }
}
