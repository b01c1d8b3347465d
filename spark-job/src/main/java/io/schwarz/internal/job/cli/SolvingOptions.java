package io.schwarz.internal.job.cli;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Run;
import io.schwarz.internal.solvers.driver.Options;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The options that every solving command has, and the run that they describe. */
final class SolvingOptions {
    private SolvingOptions() {}

    static Specs declare(Specs specs, String defaultTolerance) {
        return declarePlaces(specs)
                .option(
                        "tolerance",
                        "T",
                        "Relative error in the objective (" + defaultTolerance + "). 0 runs exactly --max-iterations.")
                .option("max-iterations", "K", "Stop after K iterations (no limit).")
                .option(
                        "method",
                        "NAME",
                        "auto (default), plain, momentum, backtracking, unified, successive, conjugate, randomized or peaceman-rachford.")
                .option("subdomains", "N|AxB[xC]", "How many subdomains, in all or along x, y and z.")
                .option("overlap", "D", "Layers of cells by which each subdomain is widened.")
                .option("levels", "1|2", "2 adds a coarse space (2).")
                .option("local-steps", "exact|adaptive|K", "Newton steps in a local solve (exact; adaptive for auto).")
                .option(
                        "step",
                        "TAU",
                        "The step of plain and momentum, and the first under backtracking (the safe one).")
                .option("shrink", "RHO", "The factor by which backtracking shortens a step (0.5).")
                .option("coarse", "additive|joint", "How conjugate uses the coarse space (additive; joint for auto).")
                .option("seed", "N", "The seed of the randomized methods (0).")
                .option("sampling", "uniform|weighted", "How they draw subspaces (uniform).")
                .option("batch", "B", "How many they draw at once (1; all for fit).")
                .option("engine", "NAME", "auto (default) or broadcast on Spark, or threads in this process.");
    }

    /** Where the work is done and the files go. */
    static Specs declarePlaces(Specs specs) {
        return specs.option("out", "FOLDER", "Where the files go (a new folder under runs/).")
                .flag("overwrite", "Replace a result that is in the folder.")
                .option("master", "URL", "Spark's master (local[*]).")
                .repeated("conf", "KEY=VALUE", "A setting of Spark. May be repeated.")
                .flag("quiet", "Show no progress.");
    }

    static Run run(String command, OptionValues values, double defaultTolerance) {
        Options options = Options.read(values, defaultTolerance);
        return new Run(command, options, cluster(values), folder(command, values), values.flag("quiet"));
    }

    static Cluster cluster(OptionValues values) {
        Cluster.EngineName engine = Objects.requireNonNullElse(
                values.choice("engine", Cluster.EngineName.values()), Cluster.EngineName.AUTO);
        return new Cluster(engine, values.text("master"), settings(values));
    }

    static RunFolder folder(String command, OptionValues values) {
        String out = values.text("out");
        return out == null
                ? RunFolder.fresh(command)
                : RunFolder.at(Locations.of(out, settings(values)), values.flag("overwrite"));
    }

    static Map<String, String> settings(OptionValues values) {
        Map<String, String> settings = new LinkedHashMap<>();
        for (String setting : values.all("conf")) {
            int equals = setting.indexOf('=');
            if (equals < 1) {
                throw new InputException("--conf must be KEY=VALUE, but is '" + setting + "'.");
            }
            settings.put(setting.substring(0, equals), setting.substring(equals + 1));
        }
        return settings;
    }
}
