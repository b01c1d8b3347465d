package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.job.spark.SparkRowEngine;
import io.schwarz.internal.solvers.engine.RowEngine;
import io.schwarz.internal.solvers.engine.ThreadsRowEngine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** A table's rows in memory. Those of a sweep outlive each engine, and if they are few they travel with its tasks. */
final class LoadedRows implements Serializable {
    private static final long serialVersionUID = 1;
    private static final long FEW_ENTRIES = 500_000;

    private final transient @Nullable SparkRowEngine cached;
    private final boolean shared;
    private final ArrayList<RowPartition> collected = new ArrayList<>();

    LoadedRows(JavaRDD<RowBlock> blocks, int width, boolean shared) {
        this.cached = new SparkRowEngine(blocks, width);
        this.shared = shared;
        long entries = !shared
                ? Long.MAX_VALUE
                : cached
                        .run(
                                in -> in.rows().blocks().stream()
                                                .mapToLong(block -> block.values().length + block.rows())
                                                .sum()
                                        + in.rows().features().length,
                                List.of(),
                                List.of())
                        .stream()
                        .reduce(0L, Long::sum);
        if (entries <= FEW_ENTRIES) {
            collected.addAll(cached.collect());
        }
    }

    boolean areFew() {
        return !collected.isEmpty();
    }

    RowEngine engine(boolean threads, int cores, boolean parallel) {
        if (cached == null || (threads && areFew())) {
            return new ThreadsRowEngine(collected, cores, parallel);
        }
        if (!threads) {
            return shared ? cached.borrowed() : cached;
        }
        RowEngine engine = new ThreadsRowEngine(cached.collect(), cores, parallel);
        if (!shared) {
            close();
        }
        return engine;
    }

    void close() {
        if (cached != null) {
            cached.close();
        }
    }
}
