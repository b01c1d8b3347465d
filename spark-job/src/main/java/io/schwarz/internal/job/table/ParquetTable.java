package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.ColumnNames;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.ParquetPart;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.Storage;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.spark.Parcel;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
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
        List<ParquetPart.Columns> columns = parts.parallelStream()
                .map(part -> ParquetPart.columns(part.file()))
                .toList();
        ColumnNames all = Table.withFolders(columns.stream().map(ParquetPart.Columns::names), parts);
        Map<String, Storage> storages = new HashMap<>();
        columns.forEach(part -> part.storages().forEach(storages::putIfAbsent));
        for (int k = 0; k < parts.size(); k++) {
            requireUnits(parts.get(k).file(), columns.get(k), storages);
        }
        return new Table(
                new Heading(name, all, '\0', false, conventions, storages),
                "parquet",
                new ParquetTable(
                        context,
                        parts.stream()
                                .flatMap(part -> ParquetPart.of(part.file(), bytes).stream()
                                        .map(range -> new Range(Locations.address(part.file()), range, part.folders())))
                                .toList()),
                List.of(),
                "");
    }

    /** Durations in different units can be read together, but not beside plain numbers. */
    private static void requireUnits(Location file, ParquetPart.Columns own, Map<String, Storage> all) {
        for (String column : all.isEmpty() ? List.<String>of() : own.names()) {
            if (Storage.isDuration(all.get(column))
                    && !Storage.isDuration(own.storages().get(column))) {
                throw new InputException(file + ", column '" + column
                        + "': it has no unit, but other parts hold durations there. Write all parts alike.");
            }
        }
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
