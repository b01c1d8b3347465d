package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Heading;
import io.schwarz.internal.datasets.table.ParquetPart;
import io.schwarz.internal.datasets.table.Roles;
import io.schwarz.internal.datasets.table.Sheet;
import io.schwarz.internal.job.files.DataFiles;
import io.schwarz.internal.job.spark.Parcel;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.TaskCompletionListener;

/**
 * A table that has been opened, but not yet read.
 *
 * @param format csv, libsvm or parquet
 */
public record Table(Heading heading, String format, Source source) {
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
            List<DataFiles.Part> parts = DataFiles.of(location, DataFiles.NATURAL);
            if (parts.isEmpty()) {
                throw new InputException(location + (location.isFolder() ? " holds no data files." : " is empty."));
            }
            return ParquetPart.describes(parts.get(0).file())
                    ? ParquetTable.open(context, cores, location.toString(), parts, conventions)
                    : TextTable.open(context, location.toString(), parts, conventions);
        } catch (IOException e) {
            throw Decoding.unreadable(location, e);
        }
    }

    /** The given columns, followed by those that the parts' key=value folders define. */
    static List<String> withFolders(Stream<String> columns, List<DataFiles.Part> parts) {
        Set<String> all = columns.collect(Collectors.toCollection(LinkedHashSet::new));
        Set<String> own =
                all.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
        parts.stream()
                .flatMap(part -> part.folders().keySet().stream())
                .filter(key -> !own.contains(key.toLowerCase(Locale.ROOT)))
                .forEach(all::add);
        return List.copyOf(all);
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
            return work.apply(new Table(heading, format, source.exact().orElseThrow(() -> fault)));
        }
    }

    /** Parses the columns that have a role, and also the {@code verbatim} ones, which keep their exact text. */
    public ParsedTable parse(Roles roles, List<Integer> verbatim) {
        return new ParsedTable(
                roles, source.sheets(roles.wanted(verbatim)).map(Parcel::new).persist(StorageLevel.MEMORY_AND_DISK()));
    }
}
