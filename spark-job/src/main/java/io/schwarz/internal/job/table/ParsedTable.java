package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Reconciliation;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.TableProfile;
import io.schwarz.internal.job.spark.Parcel;
import io.schwarz.internal.job.spark.SparkWorkers;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.runtime.Parts;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;

/** A table's sheets, which are kept until their profile has told how to encode them. */
public record ParsedTable(Roles roles, JavaRDD<Parcel<Sheet>> sheets) implements AutoCloseable {
    /** What a summary of one column may take on its way to the driver. */
    private static final double COLUMN_BYTES = 50_000;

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

    /** How a model reads these rows. */
    public Encoder encoder(Encoding model, Family family, Consumer<String> warnings) {
        return new Encoder(Reconciliation.of(model, profile(roles), warnings), roles, family::requirement);
    }

    public JavaRDD<RowBlock> encoded(Encoder encoder) {
        return sheets.map(sheet -> encoder.block(sheet.value())).filter(block -> block.rows() > 0);
    }

    @Override
    public void close() {
        sheets.unpersist(true);
    }
}
