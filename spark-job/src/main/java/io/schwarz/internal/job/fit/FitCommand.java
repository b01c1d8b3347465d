package io.schwarz.internal.job.fit;

import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.run.Job;

/** {@code schwarz fit}. */
public final class FitCommand implements SolvingCommand {

    @Override
    public Specs specs() {
        return new Specs(
                        "fit",
                        "Fit a binomial or multinomial logistic regression.",
                        "fit datasets/samples/crops.csv --label crop",
                        "fit datasets/samples/crops.csv --label crop --reg-param 0.01 --elastic-net 0.5 --class-weight balanced")
                .explain(
                        "It minimises MLlib's objective: the weighted mean loss plus L (A |s b|_1 + (1 - A) |s b|^2 / 2),"
                                + " where s is each feature's standard deviation. --subdomains is the number of partitions.")
                .argument("DATA", "CSV, LIBSVM or Parquet: a file, or a folder of parts.")
                .option("label", "COLUMN", "The classes (the column called label, class or target).")
                .option("features", "A,B", "The columns to learn from (all others).")
                .option("ignore", "A,B", "Columns to leave out.")
                .option("weight-column", "COLUMN", "The rows' weights.")
                .option("class-weight", "balanced", "Weight every class to the same total.")
                .option("missing", "drop|mean|error", "What becomes of rows that lack a value (drop).")
                .option("reg-param", "L", "The strength of the penalty (1 / rows).")
                .option("elastic-net", "A", "The share of L1 in it (0).")
                .flag("no-standardize", "Take s as 1.")
                .flag("no-intercept", "Fit no intercept.")
                .flag("penalize-intercept", "Penalise the intercept like a coefficient.")
                .option("family", "NAME", "auto (default), binomial or multinomial.")
                .option("form", "auto|primal|dual", "Whether the subspaces are coefficients or rows (auto).")
                .option("memory", "M", "How many steps conjugate remembers (40; 8 for large models).")
                .option("warm-start", "MODEL", "Begin from an earlier fit of the same features and classes.")
                .option("test", "FILE", "Print the accuracy and log loss on this table.");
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
