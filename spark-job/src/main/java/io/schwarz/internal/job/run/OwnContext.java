package io.schwarz.internal.job.run;

import io.schwarz.InputException;
import io.schwarz.internal.job.spark.Capacity;
import io.schwarz.internal.job.spark.Jobs;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.Utils;

/** The command line's own Spark context. Its defaults give way to spark-submit's settings, and those to the options. */
record OwnContext(SparkLog log, JavaSparkContext context) {
    // Doubles do not compress, and a correction is too short-lived to be worth a checksum or the block manager.
    private static final Map<String, String> TUNED = Map.ofEntries(
            Map.entry("spark.broadcast.compress", "false"),
            Map.entry("spark.broadcast.checksum", "false"),
            Map.entry("spark.task.maxDirectResultSize", "120m"),
            Map.entry("spark.driver.maxResultSize", "0"),
            Map.entry("spark.shuffle.compress", "false"),
            // A halo is a few small messages: one file serves them all.
            Map.entry("spark.shuffle.sort.bypassMergeThreshold", "0"),
            Map.entry("spark.shuffle.checksum.enabled", "false"),
            Map.entry("spark.ui.showConsoleProgress", "false"),
            // A task that leaves its executor must build its subdomains again, and fetch its vectors.
            Map.entry("spark.locality.wait", "60s"),
            Map.entry("spark.scheduler.minRegisteredResourcesRatio", "1"));
    private static final Map<String, String> EMBEDDED = Map.ofEntries(
            Map.entry("spark.ui.enabled", "false"),
            // Subdomains that do not fit in the cache would be built again for every job.
            Map.entry("spark.memory.fraction", "0.9"),
            // Every job allocates a whole block for its own small broadcast.
            Map.entry("spark.broadcast.blockSize", "512k"),
            Map.entry("spark.driver.host", "127.0.0.1"),
            Map.entry("spark.driver.bindAddress", "127.0.0.1"),
            // The executor is this JVM: lack of memory should be reported, and not end it.
            Map.entry("spark.executor.killOnFatalError.depth", "0"));

    private static final AtomicBoolean STARTED = new AtomicBoolean();

    /**
     * Starts and stops a context if there has been none, since YARN learns of an application only through its context.
     */
    static void announce() {
        if (!STARTED.getAndSet(true)) {
            new JavaSparkContext(new SparkConf()
                            .setIfMissing("spark.app.name", "schwarz")
                            .set("spark.scheduler.minRegisteredResourcesRatio", "0"))
                    .stop();
        }
    }

    static CompletableFuture<?> preload() {
        return CompletableFuture.runAsync(() -> {
                    SparkLog.silence();
                    new SparkConf().validateSettings();
                    Utils.getCurrentUserName();
                })
                .exceptionally(failure -> null); // whatever is wrong will be met again when the context starts
    }

    /** Returns once Spark has run a task. */
    static OwnContext start(Cluster cluster, String name) throws IOException {
        Catalogue.loadJars(cluster.settings());
        SparkLog log = SparkLog.open();
        JavaSparkContext context;
        try {
            context = new JavaSparkContext(configuration(cluster, name));
        } catch (Exception e) {
            log.close();
            throw new InputException("Spark does not start: "
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse("") + ". Check --master and --conf.");
        }
        STARTED.set(true);
        Jobs.run(context.parallelize(List.of(0), 1), zero -> zero);
        awaitExecutors(context);
        // From here on, executors that come or go change no partition.
        context.sc().conf().set("spark.default.parallelism", "" + Capacity.cores(context));
        return new OwnContext(log, context);
    }

    /** Subdomains stay where they are first built, so executors that are still arriving are waited for. */
    private static void awaitExecutors(JavaSparkContext context) {
        for (int known = 0;
                !context.isLocal() && known < context.sc().statusTracker().getExecutorInfos().length; ) {
            known = context.sc().statusTracker().getExecutorInfos().length;
            LockSupport.parkNanos(1_000_000_000);
        }
    }

    private static SparkConf configuration(Cluster cluster, String name) {
        SparkConf conf = new SparkConf();
        cluster.settings().forEach(conf::set);
        conf.setMaster(cluster.resolvedMaster());
        conf.setIfMissing("spark.app.name", name);
        TUNED.forEach(conf::setIfMissing);
        String master = conf.get("spark.master");
        if (master.startsWith("local")) {
            EMBEDDED.forEach(conf::setIfMissing);
            // Spark sets 300 MB aside, and would refuse to start in a small heap.
            conf.setIfMissing(
                    "spark.testing.reservedMemory",
                    "" + Math.min(300 << 20, Runtime.getRuntime().maxMemory() / 2));
        }
        if (!master.matches("local(\\[.*)?")) {
            String own = String.join(",", JavaSparkContext.jarOfClass(OwnContext.class));
            String added = cluster.settings().get("spark.jars");
            conf.set(
                    "spark.jars",
                    added == null ? conf.get("spark.jars", own) : added + "," + System.getProperty("spark.jars", own));
        }
        return conf;
    }
}
