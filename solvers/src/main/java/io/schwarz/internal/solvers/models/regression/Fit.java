package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.models.regression.dual.DualModel;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Proportion;
import io.schwarz.internal.solvers.models.regression.inference.Alias;
import io.schwarz.internal.solvers.models.regression.inference.SeparatedLevels;
import io.schwarz.internal.solvers.models.regression.selection.CrossValidation;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fitted model.
 *
 * @param coefficients feature by feature and the intercept last
 * @param solver what took the last steps
 * @param passes how many times the final fit went through the rows
 * @param separated whether there is no minimum, because ever larger coefficients fit some rows ever better
 * @param freedom about how many coefficients the penalty leaves free
 * @param family that of the rows, with the theta that was estimated
 * @param unidentified the features that have no estimate of their own
 */
public record Fit(
        double[] coefficients,
        double regParam,
        String solver,
        int partitions,
        int passes,
        boolean separated,
        double freedom,
        Family family,
        Unidentified unidentified,
        @Nullable Validation validation,
        List<String> warnings) {
    /** The messages that the command line and the Estimator share. */
    public static final String ONE_CLASS = "there is only one class, so there is nothing to tell apart.";

    public static final String EASIER =
            "A weak penalty makes a fit slow, above all on rare features that are standardised.";

    /**
     * The unpenalised features that the data cannot estimate.
     *
     * @param references the reference levels, whose coefficients are 0
     * @param aliases those that others determine, whose coefficients are 0 too
     * @param levels those whose estimates are infinite. Their coefficients are only so large that their rows are fitted.
     * @param rows how many rows those levels have. They are no part of the fit or its objective.
     * @param weight their share of the total weight
     * @param emptyCells among several classes, the places of the coefficients of a level and a class that it never has. Their
     *     estimates are infinite too, but their rows stay in the fit.
     */
    public record Unidentified(
            BitSet references,
            List<Alias> aliases,
            List<SeparatedLevels.Level> levels,
            long rows,
            double weight,
            int[] emptyCells) {}

    /**
     * What cross-validation found.
     *
     * @param path by falling penalty
     * @param metrics of each row under the fit that did not see it, at the chosen penalty
     * @param passes those of all folds together
     */
    public record Validation(List<CrossValidation.Point> path, Metrics metrics, int passes) {}

    public static String noMinimum(Family family) {
        return (family.classes() > 0
                        ? "the classes are separable"
                        : family instanceof Proportion
                                ? "some features single out rows whose trials all fail or all succeed"
                                : "some features single out rows whose responses are all 0")
                + ", so without a penalty there is no minimum: the coefficients would grow for ever.";
    }

    public static String tooManyClasses(int classes) {
        return "there are " + classes + " classes, but the family binomial takes two. Choose multinomial.";
    }

    /** The form that finished. */
    public Specification.Form form() {
        return solver.equals(DualModel.NAME) ? Specification.Form.DUAL : Specification.Form.PRIMAL;
    }
}
