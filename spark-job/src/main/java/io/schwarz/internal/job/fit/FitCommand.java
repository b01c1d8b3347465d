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
        return TableOptions.declare(specs)
                .option("cv", "K", "Choose the penalty, and what else is open, by K-fold cross-validation.")
                .option("holdout", "F", "Set this share of the rows aside, to measure the model on.")
                .option("weight-column", "COLUMN", "The rows' weights.")
                .option("class-weight", "balanced", "Weight every class to the same total.")
                .option(
                        "missing",
                        "drop|mean|indicator|error",
                        "What becomes of rows that lack a value (drop; indicator under --cv).")
                .option(
                        "reg-param",
                        "L",
                        "The strength of the penalty (what --cv finds; else 1 / rows for a logistic regression, and 0 for other families, with standard errors and with effects).")
                .option("elastic-net", "A", "The share of L1 in it (0).")
                .flag("no-standardize", "Take s as 1.")
                .flag("no-intercept", "Fit no intercept.")
                .flag("penalize-intercept", "Penalise the intercept like a coefficient.")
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
                        "identity, log, inverse, sqrt, logit, probit or cloglog (identity for gaussian, logit for binomial, else log).")
                .option("variance-power", "P", "The variance of tweedie goes as the mean to this power (1.5).")
                .option("theta", "T", "The variance of negative-binomial is mean + mean^2 / T (estimated).")
                .option("offset", "COLUMN", "It is added to the margin, in predict too.")
                .option("exposure", "COLUMN", "Its logarithm is added to the margin, in predict too.")
                .option("trials", "COLUMN", "The label counts successes out of so many.")
                .option(
                        "spline",
                        "A,B|all",
                        "Let these numbers bend, by a natural cubic spline with knots at quantiles.")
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
                .option("standard-errors", "classical|robust", "Write inference.csv, with errors of this kind.")
                .option(
                        "cluster",
                        "A|A,B",
                        "Write it with errors that are clustered one way or two. A:B is one cluster for each pair of values.")
                .repeated(
                        "reference",
                        "COLUMN=VALUE",
                        "The level that the others are compared with (the first). May be repeated.")
                .option("form", "auto|primal|dual", "Whether the subspaces are coefficients or rows (auto).")
                .option("memory", "M", "How many steps conjugate remembers (40; 8 for large models).")
                .option(
                        "proximal",
                        "THETA",
                        "The dual form's proximal term, as a multiple of the Hessian; 0 gives the plain method (2 at first, or 0 where that is as good).")
                .option("warm-start", "MODEL", "Begin from an earlier fit of the same features and classes.")
                .option("test", "FILE", "Measure the model on this table.");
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
