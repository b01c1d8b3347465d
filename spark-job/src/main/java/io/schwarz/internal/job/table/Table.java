package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.TableProfile;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A table that has been opened, but not yet read.
 *
 * @param format csv, libsvm or parquet
 */
public record Table(String name, String format, List<String> columns, boolean decimalComma, Source source) {
    /** Reads some of the columns, in the order of the files. */
    interface Source {
        JavaRDD<Sheet> sheets(Sheet.Wanted wanted);

        /** A slower source, if this one cannot tell where a fault is, or whether it is one. */
        default Optional<Source> careful() {
            return Optional.empty();
        }
    }

    /** Opens a file, or a folder of parts. The columns that the user has {@code named} help to tell a header. */
    public static Table open(JavaSparkContext context, String path, Map<String, String> settings, Set<String> named) {
        Location location = Locations.of(path, settings);
        try {
            List<Location> files = Locations.parts(location);
            if (files.isEmpty()) {
                throw new InputException(location + (location.isFolder() ? " holds no data files." : " is empty."));
            }
            return ParquetTable.describes(files.get(0))
                    ? ParquetTable.open(location)
                    : TextTable.open(context, location.toString(), files, settings, named);
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }

    /** Does something that reads all rows. After a fault, it is done again with care. */
    public <R> R reading(Function<Table, R> work) {
        try {
            return work.apply(this);
        } catch (InputException fault) {
            return work.apply(new Table(
                    name, format, columns, decimalComma, source.careful().orElseThrow(() -> fault)));
        }
    }

    public Roles roles(OptionValues values) {
        return Roles.of(name, columns, decimalComma, values);
    }

    /** The columns that play a part. */
    public JavaRDD<Parcel<Sheet>> sheets(Roles roles) {
        return source.sheets(new TableProfile(roles).wanted()).map(Parcel::new);
    }

    /** One pass. Only a summary of each partition comes back. */
    public static TableProfile profile(JavaRDD<Parcel<Sheet>> sheets, Roles roles) {
        JavaRDD<TableProfile> profiles = sheets.mapPartitions(all -> {
            TableProfile profile = new TableProfile(roles);
            all.forEachRemaining(sheet -> profile.add(sheet.value()));
            return List.of(profile).iterator();
        });
        return Jobs.run(profiles, profile -> profile).stream().reduce(new TableProfile(roles), TableProfile::merge);
    }

    /** Those sheets as rows to train on. */
    public JavaRDD<RowBlock> encoded(
            JavaRDD<Parcel<Sheet>> sheets, Encoding encoding, int weight, Encoding.Missing missing) {
        Encoder encoder = new Encoder(encoding, name, columns, decimalComma, weight, missing);
        return sheets.map(sheet -> encoder.block(sheet.value())).filter(block -> block.rows() > 0);
    }

    /** All rows, as a model's features. */
    public JavaRDD<RowBlock> encoded(Encoding encoding) {
        Encoder encoder = new Encoder(encoding, name, columns, decimalComma, -1, null);
        return source.sheets(encoder.wanted()).map(encoder::block);
    }
}
