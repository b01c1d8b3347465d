package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import java.io.Closeable;
import java.io.IOException;
import java.util.stream.Stream;

/**
 * Makes a lazy stream of sheets from a file. The file is closed with the stream, or at once if reading cannot begin.
 */
final class SheetStream {
    /** An operation on a file. */
    interface Io<T> {
        T run() throws IOException;
    }

    /** A builder, and a step that adds at most one row to it and returns false at the end of the file. */
    record Rows(SheetBuilder builder, Io<Boolean> step) {}

    /** Prepares to read rows from the opened file. */
    interface Start<S> {
        Rows from(S source) throws IOException;
    }

    private SheetStream() {}

    static <S extends Closeable> Stream<Sheet> stream(Location file, Io<S> opener, Start<S> start) {
        S source = checked(file, opener);
        Runnable closer = () -> checked(file, () -> {
            source.close();
            return true;
        });
        try {
            Rows rows = checked(file, () -> start.from(source));
            return rows.builder.sheets(() -> checked(file, rows.step)).onClose(closer);
        } catch (RuntimeException e) {
            closer.run();
            throw e;
        }
    }

    static <T> T checked(Location file, Io<T> operation) {
        try {
            return operation.run();
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }
}
