package io.schwarz.internal.job.command;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.files.Deployment;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import java.util.Arrays;
import java.util.stream.Collectors;

/** The options that every solving command has. */
public final class SolvingOptions {
    private SolvingOptions() {}

    public static Specs declare(Specs specs, String defaultTolerance) {
        return declarePlaces(specs)
                .option(
                        "tolerance",
                        "T",
                        "Relative error in the objective (" + defaultTolerance + "). 0 runs exactly --max-iterations.")
                .option("max-iterations", "K", "Stop after K iterations (no limit).")
                .option(
                        "method",
                        "NAME",
                        "One of "
                                + Arrays.stream(MethodName.values())
                                        .map(MethodName::toString)
                                        .collect(Collectors.joining(", "))
                                + " (auto).")
                .option(
                        "subdomains",
                        "N|AxB[xC]",
                        "How many subdomains, in all or along x, y and z (by size; at least 4 for a named method, except in fit).")
                .option("overlap", "D", "Layers of cells by which each subdomain is widened.")
                .option("levels", "L", "2 adds a coarse space, and more split its problem again (by size).")
                .option(
                        "decomposition",
                        "overlapping|nodal",
                        "Whether a subspace is a subdomain, or one hat function of nested grids (overlapping).")
                .option("constraints", "shared|split", "Whether subdomains share the room within bounds (shared).")
                .option(
                        "local-steps",
                        "K",
                        "Steps in a local solve, or exact (default), adaptive (for auto) or gradient.")
                .option(
                        "damping",
                        "OMEGA",
                        "The factor of a local problem's curvature; above 1 it shortens the correction (1).")
                .option(
                        "step",
                        "TAU",
                        "The step of plain and momentum, and the first under backtracking (the safe one).")
                .option("shrink", "RHO", "The factor by which backtracking shortens a step (0.5).")
                .option("coarse", "additive|joint", "How conjugate uses the coarse space (additive; joint for auto).")
                .option("seed", "N", "The seed of the randomized methods (0).")
                .option("sampling", "uniform|weighted", "How they draw subspaces (uniform).")
                .option("batch", "B", "How many they draw at once (1; all for fit).")
                .option("max-delay", "B", "How many iterations old an asynchronous correction may be (4).")
                .flag("simulate-delays", "Draw those delays from the seed, so that the run repeats.")
                .option("engine", "NAME", "auto (default), broadcast or resident on Spark, or threads in this process.")
                .option("checkpoint-every", "K", "Leave a checkpoint every K iterations. Ctrl-C leaves one too.")
                .flag("resume", "Go on from the checkpoint in --out.");
    }

    /** The options that say where the work is done and where the files go. */
    public static Specs declarePlaces(Specs specs) {
        return declareCluster(specs.option("out", "FOLDER", "Where the files go (a new folder under runs/).")
                        .flag("overwrite", "Replace a result of Schwarz that is in the folder. Other files stay."))
                .flag("quiet", "Show no progress.");
    }

    public static Specs declareCluster(Specs specs) {
        return declareSettings(specs.option("master", "URL", "Spark's master (local[*])."));
    }

    public static Specs declareSettings(Specs specs) {
        return specs.repeated(
                "conf", "KEY=VALUE", "A setting of Spark, or as spark.hadoop.* of a file system. May be repeated.");
    }

    public static RunFolder folder(String command, OptionValues values) {
        String out = values.text("out");
        if (out == null && values.flag("resume")) {
            throw new InputException("--resume needs the folder of the earlier run as --out.");
        }
        RunFolder folder = out == null
                ? RunFolder.fresh(command, values.flag("overwrite"))
                : RunFolder.at(
                        Locations.of(out, Cluster.read(values).settings()),
                        values.flag("overwrite"),
                        values.flag("resume"));
        Deployment.current(Cluster.read(values).settings()).requireLasting(folder.location(), "--out");
        return folder;
    }
}
