package io.schwarz.internal.job.fit;

import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.command.TableOptions;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.solvers.models.regression.family.FamilyName;
import java.util.Arrays;
import java.util.stream.Collectors;

/** {@code schwarz fit}. */
public final class FitCommand implements SolvingCommand {

    @Override
    public Specs specs() {
        Specs specs = new Specs(
                        "fit",
                        "Fit a logistic regression, or any other generalised linear model.",
                        "fit datasets/samples/subscribers.csv --label cancelled --cv 5",
                        "fit datasets/samples/crops.csv --label crop --reg-param 0.01 --elastic-net 0.5 --class-weight balanced")
                .explain(
                        "It minimises MLlib's objective: the weighted mean loss plus L (A |s b|_1 + (1 - A) |s b|^2 / 2),"
                                + " where s is each feature's standard deviation. --subdomains is the number of partitions.")
                .argument("DATA", "CSV, LIBSVM or Parquet: a file, a folder of parts, or a pattern; or table:NAME.");
        return declareSolver(declareModel(declarePenalty(TableOptions.declare(specs.section("The table")))));
    }

    private static Specs declarePenalty(Specs specs) {
        return specs.section("The penalty, and testing the model")
                .option(
                        "cv",
                        "K",
                        "Choose the penalty by K-fold cross-validation. It also fills in missing values, and leaves out columns of ids.")
                .option("holdout", "F", "Set this share of the rows aside, to measure the model on.")
                .option("test", "FILE", "Measure the model on this table.")
                .option("weight-column", "COLUMN", "The rows' weights.")
                .option("class-weight", "balanced", "Weight every class to the same total.")
                .option(
                        "missing",
                        "drop|mean|indicator|error",
                        "What becomes of rows that lack a value. Default: drop, and indicator under --cv.")
                .option(
                        "reg-param",
                        "L",
                        "The strength of the penalty, unless --cv is to choose it. Default: 1 / rows for a logistic regression, but 0 for other families, with standard errors or with effects.")
                .option(
                        "elastic-net",
                        "A",
                        "The share of L1 in the penalty: 0 is ridge, and 1 is the lasso. Default: 0.")
                .flag("no-standardize", "Penalise the coefficients in their own units, so that s is 1.")
                .flag("no-intercept", "Fit no intercept.")
                .flag("penalize-intercept", "Penalise the intercept like a coefficient.");
    }

    private static Specs declareModel(Specs specs) {
        return specs.section("The model")
                .option(
                        "family",
                        "NAME",
                        "One of "
                                + Arrays.stream(FamilyName.values())
                                        .map(FamilyName::toString)
                                        .collect(Collectors.joining(", "))
                                + ". The default, auto, takes the label for classes.")
                .option(
                        "link",
                        "NAME",
                        "identity, log, inverse, sqrt, logit, probit or cloglog. Default: identity for gaussian, logit for binomial, else log.")
                .option("variance-power", "P", "The variance of tweedie goes as the mean to this power. Default: 1.5.")
                .option("theta", "T", "The variance of negative-binomial is mean + mean^2 / T. Default: estimated.")
                .option("offset", "COLUMN", "This column is added to the linear predictor. predict needs it too.")
                .option(
                        "exposure",
                        "COLUMN",
                        "This column's logarithm is added to the linear predictor. predict needs it too.")
                .option("trials", "COLUMN", "The label counts successes, out of the number of trials in this column.")
                .option(
                        "spline",
                        "A,B|all",
                        "Give these columns a smooth effect: a natural cubic spline with knots at quantiles.")
                .repeated("interact", "A:B", "Add the product of two columns, and both as features. May be repeated.")
                .option(
                        "fixed-effects",
                        "A,B:C",
                        "An unpenalised effect for each level of these columns. B:C has one for each pair of values.")
                .option(
                        "random-effects",
                        "A,B",
                        "The same, but shrunk, with each factor's variance estimated from the data.")
                .option("unpenalized", "A,B", "Columns that have no penalty.")
                .option(
                        "standard-errors",
                        "classical|robust",
                        "Write inference.csv, with standard errors of this kind.")
                .option(
                        "cluster",
                        "A|A,B",
                        "Write inference.csv, with standard errors that are clustered by one column or two. A:B is one cluster for each pair of values.")
                .repeated(
                        "reference",
                        "COLUMN=VALUE",
                        "The level that the others are compared with in a category. May be repeated. Default: the first in sorted order.");
    }

    private static Specs declareSolver(Specs specs) {
        return specs.section("The solver")
                .option(
                        "form",
                        "auto|primal|dual",
                        "Whether the unknowns are the coefficients or the rows' residuals. Default: auto.")
                .option("memory", "M", "How many steps L-BFGS remembers. Default: 40, and fewer for large models.")
                .option(
                        "proximal",
                        "THETA",
                        "The weight of the dual form's proximal term, as a multiple of the Hessian. 0 gives the plain method. Default: 2 at first, or 0 where that is as good.")
                .option("warm-start", "MODEL", "Begin from an earlier fit of the same features and classes.");
    }

    @Override
    public String tolerance() {
        return "1e-6";
    }

    @Override
    public Job.Reader reader() {
        return (values, inputs, warnings) -> new FitWorkload(values, inputs);
    }
}
