package io.schwarz.spark;

import io.schwarz.ConvexProblem;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.OwnWorkload;
import io.schwarz.internal.job.run.Session;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaSparkContext;

/** Minimises an energy of your own on Spark. */
public final class Schwarz {
    private Schwarz() {}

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
