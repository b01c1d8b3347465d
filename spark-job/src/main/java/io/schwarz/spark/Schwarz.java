package io.schwarz.spark;

import io.schwarz.ConvexProblem;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.frame.FrameFit;
import io.schwarz.internal.job.frame.FrameModel;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.OwnWorkload;
import io.schwarz.internal.job.run.Session;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Fits a DataFrame, or minimises an energy of your own, on Spark. */
public final class Schwarz {
    private Schwarz() {}

    /**
     * Fits a raw table as the command {@code fit} does. It changes no setting of the table's session, and leaves nothing cached in
     * it. The model's summary has the {@code status} and the {@code warnings}.
     *
     * @param options those of the command, named without the leading dashes, and with dashes or underscores between words. A flag takes a
     *     Boolean, a list or a repeated option takes a Collection or an array, {@code reference} also takes a Map, and {@code test} a Dataset.
     * @throws InputException for a bad option or bad rows
     */
    public static FittedModel fit(Dataset<Row> table, Map<String, ?> options) {
        return new FittedModel(FrameFit.of(table, options));
    }

    /**
     * Opens a model that {@link FittedModel#save} or the command {@code fit} wrote, in this release or an earlier one.
     *
     * @param path the run's folder, or its {@code model}, on the driver's machine or as the URI of a Hadoop file system
     * @throws InputException if there is no model, or a damaged one
     */
    public static FittedModel load(SparkSession spark, String path) {
        return new FittedModel(FrameModel.load(spark, path));
    }

    /** With the default options. */
    public static Solution minimise(JavaSparkContext context, ConvexProblem problem) {
        return minimise(context, problem, Map.of());
    }

    /**
     * Minimises the problem. It changes no setting of the context, and leaves nothing cached in it.
     *
     * @param options those of the method, named as on the command line without dashes, such as {@code method},
     *     {@code subdomains}, {@code tolerance} (1e-10) and {@code engine}
     * @throws InputException for a bad option, a term that is not convex, or an energy with no minimum
     */
    public static Solution minimise(JavaSparkContext context, ConvexProblem problem, Map<String, ?> options) {
        Job defaults = OwnWorkload.job(problem);
        Map<String, String> texts = new HashMap<>();
        options.forEach((name, value) -> texts.put(OwnWorkload.option(defaults, name), String.valueOf(value)));
        Job job = defaults.with(texts);
        Job.Done done = job.run(
                () -> Session.on(context, Cluster.read(job.values()).engine()),
                new Inputs(Map.of()),
                new double[0],
                UnaryOperator.identity());
        return new Solution(done.solution(), done.run());
    }
}
