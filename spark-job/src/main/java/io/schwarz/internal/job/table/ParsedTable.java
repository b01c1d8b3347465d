package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.table.Dictionary;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.LevelNames;
import io.schwarz.internal.datasets.table.Reconciliation;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.TableProfile;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** A table's sheets, which are kept until their profile has told how to encode them. */
public record ParsedTable(Roles roles, JavaRDD<Parcel<Sheet>> sheets) implements AutoCloseable {
    /** What a summary of one column may take on its way to the driver. */
    private static final double COLUMN_BYTES = 50_000;

    private static final int FEW_LEVELS = 1000;

    /** One pass, on some of the columns. */
    public TableProfile profile(Roles some) {
        return profile(some, List.of());
    }

    /** One pass, which collects all the numbers of the listed columns. */
    TableProfile profile(Roles some, List<Integer> listed) {
        Parts.Work<List<TableProfile>, TableProfile> adder =
                all -> all.stream().reduce(new TableProfile(some, listed), TableProfile::merge);
        JavaRDD<Parcel<TableProfile>> profiles = sheets.mapPartitions(all -> {
            TableProfile profile = new TableProfile(some, listed);
            all.forEachRemaining(sheet -> profile.add(sheet.value()));
            return List.of(new Parcel<>(profile)).iterator();
        });
        return adder.on(SparkWorkers.parts(profiles).sums(profile -> profile, adder, COLUMN_BYTES, 0));
    }

    /** The profile with the dictionaries of the columns that have more levels than it lists. */
    TableProfile completed(TableProfile profile) {
        int count = sheets.getNumPartitions();
        for (int column : profile.overflowing()) {
            Parts<Dictionary> shares = inEach(some -> new HashMap<>(Dictionary.split(some, column, count)))
                    .<Dictionary>exchange(count, (source, own) -> own)
                    .map(Dictionary::merged);
            profile.complete(
                    column,
                    shares.collect(Dictionary::size).stream()
                            .mapToLong(size -> size)
                            .sum(),
                    () -> Dictionary.merged(shares.collect(share -> share)));
        }
        return profile;
    }

    /** For each partition, the names of each factor's levels there. */
    public Parts<LevelNames[]> levelNames() {
        Roles own = roles;
        return inEach(some -> LevelNames.of(own, some));
    }

    private <R extends Serializable> Parts<R> inEach(Parts.Work<Iterator<Sheet>, R> work) {
        return SparkWorkers.parts(sheets.map(Parcel::value)
                .mapPartitions(some -> List.of(new Parcel<>(work.on(some))).iterator()));
    }

    /** How a model reads these rows. */
    public Encoder encoder(Encoding model, Family family, Consumer<String> warnings) {
        return new Encoder(Reconciliation.of(model, profile(roles), warnings), roles, family::requirement);
    }

    /** An encoder of many levels is broadcast, since Spark would otherwise serialise it anew for every job on these rows. */
    public JavaRDD<RowBlock> encoded(Encoder encoder) {
        if (encoder.levels() <= FEW_LEVELS) {
            return sheets.map(sheet -> encoder.block(sheet.value())).filter(block -> block.rows() > 0);
        }
        Broadcast<Parcel<Encoder>> sent =
                JavaSparkContext.fromSparkContext(sheets.context()).broadcast(new Parcel<>(encoder));
        return sheets.map(sheet -> sent.value().value().block(sheet.value())).filter(block -> block.rows() > 0);
    }

    @Override
    public void close() {
        sheets.unpersist(true);
    }
}
