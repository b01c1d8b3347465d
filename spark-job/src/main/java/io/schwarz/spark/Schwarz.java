package io.schwarz.spark;

import io.schwarz.ConvexProblem;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.frame.FrameFit;
import io.schwarz.internal.job.frame.FrameModel;
import io.schwarz.internal.job.frame.FrameResult;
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

/** Fits a model, solves a sparse system or finds a flow on DataFrames, or minimises an energy of your own, on Spark. */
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

    /**
     * Solves a sparse system or a quadratic program as the command {@code qp} does on tables. It changes no setting of the session. If
     * the executors solved it, the solution stays with them until nothing refers to it.
     *
     * @param matrix the columns {@code row}, {@code column} and {@code value}; or with the option {@code laplacian}, {@code source},
     *     {@code target} and perhaps {@code weight}
     * @param options as for {@link #fit}. {@code rhs}, {@code known}, {@code lower} and {@code upper} take a Dataset of {@code id} and {@code value}.
     * @throws InputException for a bad option, bad rows, or a problem with no minimum
     */
    public static QpResult qp(Dataset<Row> matrix, Map<String, ?> options) {
        return new QpResult(FrameResult.qp(matrix, options));
    }

    /**
     * Finds a flow of least cost as the command {@code flow} does on tables. The driver must be able to hold the network.
     *
     * @param arcs the columns {@code tail}, {@code head} and {@code cost}, and perhaps {@code capacity}, {@code lower} and {@code convex}
     * @param supplies the columns {@code id} and {@code supply}, which is negative for a demand
     * @param options as for {@link #fit}
     * @throws InputException for a bad option, bad rows, or a network with no feasible flow
     */
    public static FlowResult flow(Dataset<Row> arcs, Dataset<Row> supplies, Map<String, ?> options) {
        return new FlowResult(FrameResult.flow(arcs, supplies, options));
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
