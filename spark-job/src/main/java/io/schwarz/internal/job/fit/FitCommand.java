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
                        "Fit a logistic, linear or Poisson regression.",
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
                        "The strength of the penalty (what --cv finds; else 1 / rows for classes, and 0 for other families).")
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
