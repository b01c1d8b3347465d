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
        return declarePlaces(specs.section("Output, accuracy and Spark"))
                .option(
                        "tolerance",
                        "T",
                        "The relative error that is allowed in the objective. With 0, exactly --max-iterations are run. Default: "
                                + defaultTolerance + ".")
                .option("max-iterations", "K", "Stop after K iterations. Default: no limit.")
                .option(
                        "engine",
                        "NAME",
                        "Where the vectors are kept: broadcast sends them from the driver, resident keeps them on the executors, and threads works in this process. Default: auto.")
                .option("checkpoint-every", "K", "Save a checkpoint every K iterations. Ctrl-C saves one too.")
                .flag("resume", "Go on from the checkpoint in --out.")
                .section("The method, which you need only to compare methods")
                .option(
                        "method",
                        "NAME",
                        "One of "
                                + Arrays.stream(MethodName.values())
                                        .map(MethodName::toString)
                                        .collect(Collectors.joining(", "))
                                + ". Default: auto, which picks the fastest.")
                .option(
                        "subdomains",
                        "N|AxB[xC]",
                        "The number of subdomains, in all or along x, y and z. Default: chosen by size, and outside fit at least 4 if a method is named.")
                .option(
                        "overlap",
                        "D",
                        "The layers of cells, pixels or neighbours that are added around each subdomain.")
                .option(
                        "levels",
                        "L",
                        "1 uses the subdomains alone, and 2 adds a coarse space. Higher values split the coarse problem again. Default: chosen by size.")
                .option(
                        "decomposition",
                        "overlapping|nodal",
                        "Whether the subspaces are subdomains, or the basis functions of nested grids. Default: overlapping.")
                .option(
                        "constraints",
                        "shared|split",
                        "Whether the bounds are shared by all subdomains, or split among them. Default: shared.")
                .option(
                        "local-steps",
                        "K",
                        "How many Newton steps a local problem gets; or exact, adaptive or gradient. Default: exact, and adaptive under auto.")
                .option(
                        "damping",
                        "OMEGA",
                        "Multiplies the curvature of each local problem, so a value above 1 shortens the corrections. Default: 1.")
                .option(
                        "step",
                        "TAU",
                        "The step size of plain and momentum, and the first that backtracking tries. Default: the largest that is provably safe.")
                .option("shrink", "RHO", "The factor by which backtracking shortens a step. Default: 0.5.")
                .option(
                        "coarse",
                        "additive|joint",
                        "Whether conjugate adds the coarse correction, or optimises it together with the step. Default: additive, and joint under auto.")
                .option("seed", "N", "The seed of the randomized methods. Default: 0.")
                .option("sampling", "uniform|weighted", "How the randomized methods draw subspaces. Default: uniform.")
                .option("batch", "B", "How many subspaces they draw at once. Default: 1, and all for fit.")
                .option("max-delay", "B", "How many iterations old an asynchronous correction may be. Default: 4.")
                .flag("simulate-delays", "Draw those delays from the seed, so that the run can be repeated.");
    }

    /** The options that say where the work is done and where the files go. */
    public static Specs declarePlaces(Specs specs) {
        return declareCluster(specs.option("out", "FOLDER", "Where the files go. Default: a new folder under runs/.")
                        .flag("overwrite", "Replace an earlier result in that folder. Your other files stay."))
                .flag("quiet", "Show no progress.");
    }

    public static Specs declareCluster(Specs specs) {
        return declareSettings(specs.option("master", "URL", "Spark's master. Default: local[*]."));
    }

    public static Specs declareSettings(Specs specs) {
        return specs.repeated(
                "conf",
                "KEY=VALUE",
                "A setting of Spark. Those of a file system begin with spark.hadoop. May be repeated.");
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
