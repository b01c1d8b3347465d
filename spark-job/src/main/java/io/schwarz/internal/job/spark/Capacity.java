package io.schwarz.internal.job.spark;

import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** How many cores the work is split for. The partitions decide the order of sums, so that follows what was asked of the cluster, and not the executors that happen to be up. */
public final class Capacity {
    /** The executors that dynamic allocation is taken to reach, if it has no limit, and the most that count of any limit. */
    private static final int UNLIMITED = 8;

    private static final int MOST = 256;

    private Capacity() {}

    public static int cores(JavaSparkContext context) {
        return context.isLocal()
                ? context.defaultParallelism()
                : asked(context.getConf()).orElseGet(context::defaultParallelism);
    }

    public static boolean isDynamic(SparkConf conf) {
        return conf.getBoolean("spark.dynamicAllocation.enabled", false)
                && !conf.get("spark.master", "").matches("local(\\[.*)?");
    }

    /** It is empty on a standalone cluster of which all is taken. */
    static OptionalInt asked(SparkConf conf) {
        if (conf.contains("spark.default.parallelism")) {
            return OptionalInt.of(conf.getInt("spark.default.parallelism", 1));
        }
        boolean standalone = !conf.get("spark.master", "").matches("yarn|k8s.*");
        int all = standalone ? conf.getInt("spark.cores.max", Integer.MAX_VALUE) : Integer.MAX_VALUE;
        int executors = conf.getInt("spark.executor.instances", 2);
        if (isDynamic(conf)) {
            int limit = conf.getInt("spark.dynamicAllocation.maxExecutors", Integer.MAX_VALUE);
            executors =
                    Math.max(limit == Integer.MAX_VALUE ? UNLIMITED : Math.min(limit, MOST), initialExecutors(conf));
        }
        int cores = standalone && !isDynamic(conf)
                ? all
                : Math.min(all, executors * conf.getInt("spark.executor.cores", 1));
        return cores == Integer.MAX_VALUE
                ? OptionalInt.empty()
                : OptionalInt.of(Math.max(2, cores / conf.getInt("spark.task.cpus", 1)));
    }

    /** Under dynamic allocation, Spark starts with the largest of three settings. */
    private static int initialExecutors(SparkConf conf) {
        return Stream.of("dynamicAllocation.initialExecutors", "dynamicAllocation.minExecutors", "executor.instances")
                .mapToInt(name -> conf.getInt("spark." + name, 0))
                .max()
                .orElseThrow();
    }

    /** The heap that a task has to itself. Where the settings leave an executor's cores open, it is taken to have one. */
    public static double bytesPerTask(JavaSparkContext context) {
        SparkConf conf = context.getConf();
        return context.isLocal()
                ? Double.POSITIVE_INFINITY
                : context.sc().executorMemory()
                        * (double) (1 << 20)
                        * conf.getInt("spark.task.cpus", 1)
                        / conf.getInt("spark.executor.cores", 1);
    }
}
