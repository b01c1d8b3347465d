package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.table.LevelNames;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.runtime.Handover;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** A table's rows in memory. Those of a sweep outlive each engine, and if they are few they travel with its tasks. */
final class LoadedRows implements Serializable {
    private static final long serialVersionUID = 1;
    private static final long FEW_ENTRIES = 500_000;

    private final transient @Nullable RowEngine cached;
    private final transient JavaSparkContext context;
    private final transient @Nullable Parts<LevelNames[]> names;
    private final boolean shared;
    private final long count;
    private final ArrayList<RowPartition> collected = new ArrayList<>();

    /** The names of the levels that have effects are cached with them, if those are to be written. */
    LoadedRows(JavaRDD<RowBlock> blocks, int width, @Nullable Parts<LevelNames[]> names, boolean shared) {
        this.cached = SparkWorkers.rows(blocks, width);
        this.names = names == null ? null : cached.cache(names, "level names");
        this.context = JavaSparkContext.fromSparkContext(blocks.context());
        this.shared = shared;
        count = cached.rows().collect(RowPartition::rows).stream()
                .mapToLong(some -> some)
                .sum();
        long entries = !shared
                ? Long.MAX_VALUE
                : cached
                        .rows()
                        .collect(rows -> rows.blocks().stream()
                                        .mapToLong(block -> block.values().length + block.rows())
                                        .sum()
                                + rows.features().length)
                        .stream()
                        .reduce(0L, Long::sum);
        if (entries <= FEW_ENTRIES) {
            collected.addAll(cached.rows().collect(rows -> rows));
        }
    }

    /** How many rows there are, with those of no weight. */
    long count() {
        return count;
    }

    /** The names of the levels, on the workers that an engine of these rows has now. */
    Parts<LevelNames[]> names(RowEngine engine) {
        Parts<LevelNames[]> own = Objects.requireNonNull(names);
        return engine.isInProcess() ? engine.workers().of(Handover.collect(own)) : own;
    }

    boolean areFew() {
        return !collected.isEmpty();
    }

    /** An engine that stays open with the session, and leaves the rows as they are for the next if they are shared. */
    RowEngine engine(Session session) {
        RowEngine engine = engine(session.threads());
        session.own(engine::close);
        return engine;
    }

    private RowEngine engine(@Nullable Workers here) {
        if (here != null && areFew()) {
            return new RowEngine(here, here.of(collected));
        }
        RowEngine loaded = Objects.requireNonNull(cached);
        if (here == null) {
            return shared ? new RowEngine(new SparkWorkers(context), loaded.rows()) : loaded;
        }
        RowEngine engine = new RowEngine(here, here.of(Handover.collect(loaded.rows())));
        if (!shared) {
            loaded.release();
        }
        return engine;
    }

    void close() {
        if (cached != null) {
            cached.close();
        }
    }
}
