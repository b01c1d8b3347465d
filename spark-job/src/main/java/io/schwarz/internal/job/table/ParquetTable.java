package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.ParquetPart;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.spark.Parcel;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Parquet files, which tasks read by row groups. The table has every column that any of them has. */
record ParquetTable(JavaSparkContext context, List<Range> ranges) implements Table.Source {
    /** The least and the greatest size of a range. They are Spark SQL's defaults. */
    private static final long LEAST_BYTES = 4 << 20;

    private static final long MOST_BYTES = 128 << 20;

    record Range(Address file, ParquetPart part, Map<String, String> folders) implements Serializable {}

    static Table open(
            JavaSparkContext context, int cores, String name, List<DataFiles.Part> parts, Conventions conventions)
            throws IOException {
        long total = 0;
        for (DataFiles.Part part : parts) {
            total += part.file().length() + LEAST_BYTES;
        }
        long bytes = Math.min(MOST_BYTES, Math.max(LEAST_BYTES, total / cores));
        List<List<String>> columns = parts.parallelStream()
                .map(part -> ParquetPart.columns(part.file()))
                .toList();
        List<String> all = new ArrayList<>(columns.get(0));
        columns.stream()
                .distinct()
                .skip(1)
                .flatMap(List::stream)
                .filter(column -> all.stream().noneMatch(column::equalsIgnoreCase))
                .forEachOrdered(all::add);
        return new Table(
                new Heading(name, Table.withFolders(all.stream(), parts), '\0', false, conventions),
                "parquet",
                new ParquetTable(
                        context,
                        parts.stream()
                                .flatMap(part -> ParquetPart.of(part.file(), bytes).stream()
                                        .map(range -> new Range(Locations.address(part.file()), range, part.folders())))
                                .toList()));
    }

    @Override
    public JavaRDD<Sheet> sheets(Sheet.Wanted wanted) {
        return context.parallelize(ranges.stream().map(Parcel::new).toList(), ranges.size())
                .flatMap(parcel -> {
                    Range range = parcel.value();
                    return Table.inTask(range.part.sheets(range.file.location(), range.folders, wanted));
                });
    }
}
