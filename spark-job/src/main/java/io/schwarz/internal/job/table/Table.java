package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.ColumnNames;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.ParquetPart;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.datasets.table.TableProfile;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.spark.Parcel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.TaskCompletionListener;

/**
 * A table that has been opened, but not yet read.
 *
 * @param format csv, libsvm, parquet, or table for a DataFrame
 * @param warnings those about its files
 * @param doubt what may be the cause of any error in it, as the start of a message; or nothing
 */
public record Table(Heading heading, String format, Source source, List<String> warnings, String doubt) {
    /** Reads some of the columns, in the order of the files. */
    interface Source {
        JavaRDD<Sheet> sheets(Sheet.Wanted wanted);

        /** The same rows with exact line numbers and record boundaries, or nothing if this source has them already. */
        default Optional<Source> exact() {
            return Optional.empty();
        }
    }

    /** Opens a file, a folder of parts, or a pattern. */
    public static Table open(JavaSparkContext context, int cores, Location location, Conventions conventions) {
        try {
            List<String> warnings = new ArrayList<>();
            List<DataFiles.Part> parts = DataFiles.of(location, DataFiles.NATURAL, warnings::add);
            if (parts.isEmpty()) {
                throw new InputException(location + (location.isFolder() ? " holds no data files." : " is empty."));
            }
            Table table = ParquetPart.describes(parts.get(0).file())
                    ? ParquetTable.open(context, cores, location.toString(), parts, conventions)
                    : TextTable.open(context, location.toString(), parts, conventions);
            return new Table(table.heading, table.format, table.source, warnings, table.doubt);
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }

    /** The given columns, followed by those that the parts' key=value folders define. */
    static ColumnNames withFolders(Stream<List<String>> columns, List<DataFiles.Part> parts) {
        return ColumnNames.union(Stream.<Collection<String>>concat(
                        columns, parts.stream().map(part -> part.folders().keySet()))
                .distinct()
                .toList());
    }

    /** The sheets of a stream, which is closed when the task ends. */
    static Iterator<Sheet> inTask(Stream<Sheet> stream) {
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> stream.close());
        return stream.iterator();
    }

    public String name() {
        return heading.table();
    }

    /**
     * Runs work that reads all rows. If it fails on a source that has only guessed where its records begin, the error
     * may cite a wrong line, or come from the guess alone. The work is then repeated on the exact source.
     */
    public <R> R reading(Function<Table, R> work) {
        try {
            return work.apply(this);
        } catch (InputException fault) {
            return new Table(heading, format, source.exact().orElseThrow(() -> explained(fault)), warnings, doubt)
                    .reading(work);
        }
    }

    private InputException explained(InputException fault) {
        return doubt.isEmpty() ? fault : new InputException(doubt + fault.getMessage());
    }

    /** Parses the columns that have a role, and profiles them. A column that may hold codes, or has many levels, can take further passes. */
    public <R> R profiling(Roles roles, BiFunction<ParsedTable, TableProfile, R> work) {
        TableProfile first;
        try (ParsedTable parsed = parse(roles, List.of())) {
            first = parsed.profile(roles, List.of());
            if (first.misspelled().isEmpty()) {
                return work.apply(
                        parsed,
                        parsed.completed(
                                first.unsettled().isEmpty() ? first : parsed.profile(roles, first.unsettled())));
            }
        }
        try (ParsedTable parsed = parse(roles, first.misspelled())) {
            return work.apply(parsed, parsed.completed(parsed.profile(roles, first.unsettled())));
        }
    }

    /** Parses the columns that have a role, and also the {@code verbatim} ones, which keep their exact text. */
    public ParsedTable parse(Roles roles, List<Integer> verbatim) {
        return new ParsedTable(
                roles, source.sheets(roles.wanted(verbatim)).map(Parcel::new).persist(StorageLevel.MEMORY_AND_DISK()));
    }
}
