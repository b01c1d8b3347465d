package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Memory;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The row groups of a Parquet file whose middles lie in a range of its bytes. */
public record ParquetPart(long length, long from, long to) implements Serializable {
    private static final Pattern PANDAS_INDEX = Pattern.compile("__index_level_\\d+__");
    private static final String DAMAGED = "it is cut off or damaged. Write it again.";

    /** A file counts as small if the heap is at least so many times its size. */
    private static final double SMALL_SHARE = 1000;

    public static boolean describes(Location file) {
        return SheetStream.checked(file, () -> {
            try (InputStream in = file.open(0, 4)) {
                return Arrays.equals(in.readNBytes(4), "PAR1".getBytes(StandardCharsets.US_ASCII));
            }
        });
    }

    /** A file's ranges, of at most so many bytes. */
    public static List<ParquetPart> of(Location file, long bytes) {
        long length = SheetStream.checked(file, file::length);
        return LongStream.iterate(0, from -> from < length, from -> from + bytes)
                .mapToObj(from -> new ParquetPart(length, from, from + bytes))
                .toList();
    }

    /** A file's columns, and how it stores some of them. */
    public record Columns(List<String> names, Map<String, Storage> storages) {}

    public static Columns columns(Location file) {
        return decoding(file, () -> {
            try (ParquetFileReader reader = new ParquetPart(file.length(), 0, 0).open(file)) {
                return new Columns(
                        names(reader.getFileMetaData().getSchema()).stream()
                                .filter(PANDAS_INDEX.asMatchPredicate().negate())
                                .toList(),
                        ParquetTypes.storages(reader.getFileMetaData()));
            }
        });
    }

    private static List<String> names(MessageType schema) {
        return schema.getFields().stream().map(Type::getName).toList();
    }

    private ParquetFileReader open(Location file) throws IOException {
        ParquetReadOptions options = HadoopReadOptions.builder(new Configuration(false))
                .withRange(from, to)
                .build();
        ParquetInput input = ParquetInput.of(file, length);
        try {
            return ParquetFileReader.open(input, options);
        } catch (RuntimeException failure) {
            ParquetInput mended = input.mended();
            if (mended == null) {
                throw failure;
            }
            return ParquetFileReader.open(mended, options);
        }
    }

    /** The rows in sheets, read as they are asked for. The stream must be closed. */
    public Stream<Sheet> sheets(Location file, Map<String, String> folders, Sheet.Wanted wanted) {
        return SheetStream.stream(file, () -> decoding(file, () -> open(file)), reader -> {
            MessageType schema = reader.getFileMetaData().getSchema();
            SheetBuilder builder = new SheetBuilder(file.toString(), wanted, names(schema), folders);
            int[] fields = IntStream.range(0, schema.getFieldCount())
                    .filter(builder::wants)
                    .toArray();
            MessageType some = new MessageType(
                    schema.getName(),
                    Arrays.stream(fields).mapToObj(schema::getType).toList());
            reader.setRequestedSchema(some);
            Rows rows = decoding(
                    file,
                    () -> new Rows(
                            reader,
                            new ColumnIOFactory(reader.getFileMetaData().getCreatedBy()).getColumnIO(some, schema),
                            new ParquetCells(file.toString(), reader.getFileMetaData(), fields, builder, wanted)));
            SheetStream.Io<Boolean> step = rows::next;
            return new SheetStream.Rows(builder, () -> decoding(file, step));
        });
    }

    private static <T> T decoding(Location file, SheetStream.Io<T> operation) {
        try {
            return operation.run();
        } catch (InputException e) {
            throw e;
        } catch (OutOfMemoryError e) {
            // Hadoop's LZ4 allocates whatever length a block claims. No true block of a small file takes half of the
            // heap.
            Runtime heap = Runtime.getRuntime();
            boolean claimed = heap.totalMemory() - heap.freeMemory() < heap.maxMemory() / 2;
            if (claimed && Memory.holds(SMALL_SHARE * SheetStream.checked(file, file::length))) {
                throw new InputException(file + " cannot be read as Parquet: " + DAMAGED);
            }
            throw e;
        } catch (IOException | RuntimeException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof ParquetInput.Unreachable unreachable) {
                    throw Decoding.unreadable(file, Objects.requireNonNull(unreachable.getCause()));
                }
            }
            String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new InputException(file + " cannot be read as Parquet: "
                    + (reason.matches("(?i).*(codec|encrypt|not supported|unsupported).*")
                            ? reason + ". Write it again with Snappy, and unencrypted."
                            : DAMAGED));
        }
    }

    private static final class Rows {
        private final ParquetFileReader reader;

        private final MessageColumnIO columns;
        private final ParquetCells cells;
        private @Nullable RecordReader<Boolean> group;
        private long left;

        Rows(ParquetFileReader reader, MessageColumnIO columns, ParquetCells cells) {
            this.reader = reader;
            this.columns = columns;
            this.cells = cells;
        }

        boolean next() throws IOException {
            while (left == 0) {
                PageReadStore pages = reader.readNextRowGroup();
                if (pages == null) {
                    return false;
                }
                left = pages.getRowCount();
                group = columns.getRecordReader(pages, cells);
            }
            left--;
            Objects.requireNonNull(group).read();
            return true;
        }
    }
}
