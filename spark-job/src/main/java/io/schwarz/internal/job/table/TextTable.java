package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Dialect;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.TextPart;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.spark.Jobs;
import io.schwarz.internal.job.spark.Parcel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * CSV or LIBSVM files, which tasks read in ranges of bytes. A range at first knows neither its line numbers nor whether
 * it begins inside a quoted field, since finding out takes another pass. {@link #exact} makes that pass.
 */
record TextTable(JavaSparkContext context, List<List<Range>> files) implements Table.Source {
    /**
     * The work of one task.
     *
     * @param own whether the dialect is this file's. If not, it is the first file's, and the task detects the
     *     differences.
     */
    record Range(Address file, TextPart part, Dialect dialect, boolean own, Map<String, String> folders)
            implements Serializable {
        TextPart.Extent measure() {
            return part.measure(file.location(), dialect);
        }

        Range with(TextPart other) {
            return new Range(file, other, dialect, own, folders);
        }
    }

    static Table open(JavaSparkContext context, String name, List<DataFiles.Part> found, Conventions conventions) {
        // A checkpoint of format 1 is of parts in the order of their characters, and without their folders.
        List<DataFiles.Part> parts = !conventions.literal()
                ? found
                : found.stream()
                        .map(part -> new DataFiles.Part(part.file(), Map.of()))
                        .sorted(Comparator.comparing(part -> part.file().uri().replace('/', '\0')))
                        .toList();
        List<List<Range>> files = new ArrayList<>();
        Dialect first = null;
        for (DataFiles.Part part : parts) {
            boolean leads = first == null;
            first = leads ? TextPart.sniff(part.file(), conventions) : first;
            if (first != null) {
                List<TextPart> ranges = TextPart.of(part.file());
                Dialect dialect = leads || ranges.size() == 1 ? first : TextPart.later(part.file(), first);
                Address address = Locations.address(part.file());
                files.add(ranges.stream()
                        .map(range -> new Range(address, range, dialect, leads || ranges.size() > 1, part.folders()))
                        .toList());
            }
        }
        if (first == null) {
            throw new InputException(name + " is empty.");
        }
        return new Table(
                new Heading(
                        name,
                        Table.withFolders(Stream.of(first.columns()), parts),
                        first.delimiter(),
                        first.decimalComma(),
                        conventions),
                first.delimiter() == 0 ? "libsvm" : "csv",
                new TextTable(context, files),
                List.of(),
                first.doubt());
    }

    private JavaRDD<Parcel<Range>> spread(List<Range> ranges) {
        return context.parallelize(ranges.stream().map(Parcel::new).toList(), ranges.size());
    }

    @Override
    public JavaRDD<Sheet> sheets(Sheet.Wanted wanted) {
        return spread(files.stream().flatMap(List::stream).toList()).flatMap(parcel -> {
            Range range = parcel.value();
            return Table.inTask(
                    range.part.sheets(range.file.location(), range.dialect, range.own, range.folders, wanted));
        });
    }

    /** The ranges are measured only when rows are asked for, so an error that comes before that costs no pass. */
    @Override
    public Optional<Table.Source> exact() {
        return files.stream().allMatch(ranges -> ranges.size() == 1)
                ? Optional.empty()
                : Optional.of(wanted -> new TextTable(
                                context, files.stream().map(this::numbered).toList())
                        .sheets(wanted));
    }

    private List<Range> numbered(List<Range> ranges) {
        return ranges.size() == 1
                ? ranges
                : TextPart.numbered(
                                ranges.stream().map(Range::part).toList(),
                                Jobs.run(spread(ranges), range -> range.value().measure()))
                        .stream()
                        .map(ranges.get(0)::with)
                        .toList();
    }
}
