package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Dialect;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.TextPart;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Text files, which tasks read in ranges of bytes. At first a range knows neither its lines' numbers nor whether it
 * begins within a quote, since finding out would take another reading.
 */
record TextTable(
        JavaSparkContext context,
        Map<String, String> settings,
        Map<String, Dialect> dialects,
        List<List<TextPart>> ranges)
        implements Table.Source {
    static Table open(
            JavaSparkContext context,
            String name,
            List<Location> files,
            Map<String, String> settings,
            Set<String> named) {
        Dialect first = TextPart.sniff(files.get(0), named);
        Map<String, Dialect> dialects = new HashMap<>(Map.of(files.get(0).toString(), first));
        files.stream()
                .skip(1)
                .forEach(file -> dialects.put(
                        file.toString(), first.forLaterPart(file.toString(), TextPart.sniff(file, named))));
        return new Table(
                name,
                first.delimiter() == 0 ? "libsvm" : "csv",
                first.columns(),
                first.decimalComma(),
                new TextTable(
                        context,
                        new HashMap<>(settings),
                        dialects,
                        files.stream().map(TextPart::of).toList()));
    }

    private record Range(TextPart part, Dialect dialect, Map<String, String> settings) implements Serializable {
        Iterator<Sheet> sheets(Sheet.Wanted wanted) {
            Stream<Sheet> stream = part.sheets(Locations.of(part.file(), settings), dialect, wanted);
            TaskContext.get()
                    .addTaskCompletionListener((org.apache.spark.util.TaskCompletionListener) task -> stream.close());
            return stream.iterator();
        }

        TextPart.Extent measure() {
            Location file = Locations.of(part.file(), settings);
            try {
                return part.measure(file, dialect);
            } catch (IOException e) {
                throw Decoding.unreadable(file, e);
            }
        }
    }

    private JavaRDD<Parcel<Range>> spread(List<TextPart> parts) {
        return context.parallelize(
                parts.stream()
                        .map(part -> new Parcel<>(
                                new Range(part, Objects.requireNonNull(dialects.get(part.file())), settings)))
                        .toList(),
                parts.size());
    }

    @Override
    public JavaRDD<Sheet> sheets(Sheet.Wanted wanted) {
        return spread(ranges.stream().flatMap(List::stream).toList())
                .flatMap(range -> range.value().sheets(wanted));
    }

    @Override
    public Optional<Table.Source> careful() {
        return ranges.stream().allMatch(parts -> parts.size() == 1)
                ? Optional.empty()
                : Optional.of(new TextTable(
                        context,
                        settings,
                        dialects,
                        ranges.stream()
                                .map(parts -> parts.size() == 1
                                        ? parts
                                        : TextPart.numbered(
                                                parts,
                                                Jobs.run(
                                                        spread(parts),
                                                        range -> range.value().measure())))
                                .toList()));
    }
}
