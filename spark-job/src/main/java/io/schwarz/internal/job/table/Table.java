package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.table.Dialect;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.TableProfile;
import io.schwarz.internal.datasets.table.TableRow;
import io.schwarz.internal.datasets.table.TextPart;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A table that has been opened, but not yet read.
 *
 * @param format csv, libsvm or parquet
 * @param rows in the order of the files; an element is valid only within its task
 */
public record Table(String name, String format, List<String> columns, boolean decimalComma, JavaRDD<TableRow> rows) {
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
                    : text(context, location.toString(), files, new HashMap<>(settings), named);
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }

    private static Table text(
            JavaSparkContext context,
            String name,
            List<Location> files,
            HashMap<String, String> settings,
            Set<String> named) {
        Dialect first = TextPart.sniff(files.get(0), named);
        List<Parcel<TextPart>> parts = new ArrayList<>();
        Map<String, Dialect> dialects = new HashMap<>();
        for (Location file : files) {
            Dialect dialect =
                    file == files.get(0) ? first : first.forLaterPart(file.toString(), TextPart.sniff(file, named));
            dialects.put(file.toString(), dialect);
            List<TextPart> ranges = TextPart.of(file);
            if (ranges.size() > 1) {
                ranges = TextPart.numbered(
                        ranges,
                        Jobs.run(
                                context.parallelize(
                                        ranges.stream().map(Parcel::new).toList(), ranges.size()),
                                part -> measure(part.value(), settings, dialect)));
            }
            ranges.forEach(range -> parts.add(new Parcel<>(range)));
        }
        JavaRDD<TableRow> rows = context.parallelize(parts, parts.size()).flatMap(parcel -> {
            TextPart part = parcel.value();
            Stream<TableRow> stream =
                    part.rows(Locations.of(part.file(), settings), Objects.requireNonNull(dialects.get(part.file())));
            TaskContext.get()
                    .addTaskCompletionListener((org.apache.spark.util.TaskCompletionListener) task -> stream.close());
            return stream.iterator();
        });
        return new Table(name, first.delimiter() == 0 ? "libsvm" : "csv", first.columns(), first.decimalComma(), rows);
    }

    private static TextPart.Extent measure(TextPart part, Map<String, String> settings, Dialect dialect) {
        Location file = Locations.of(part.file(), settings);
        try {
            return part.measure(file, dialect);
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    public Roles roles(OptionValues values) {
        return Roles.of(name, columns, decimalComma, values);
    }

    /** One pass. Only a summary of each partition comes back. */
    public TableProfile profile(Roles roles) {
        JavaRDD<TableProfile> profiles = rows.mapPartitions(all -> {
            TableProfile profile = new TableProfile(roles);
            all.forEachRemaining(profile::add);
            return List.of(profile).iterator();
        });
        return Jobs.run(profiles, profile -> profile).stream().reduce(new TableProfile(roles), TableProfile::merge);
    }

    /** The rows as a model's features. See {@link Encoder} for the arguments. */
    public JavaRDD<RowBlock> encoded(Encoding encoding, int weight, Encoding.@Nullable Missing missing) {
        Encoder encoder = new Encoder(encoding, name, columns, decimalComma, weight, missing);
        return rows.mapPartitions(encoder::blocks);
    }
}
