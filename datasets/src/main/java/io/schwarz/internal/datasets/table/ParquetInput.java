package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.BulkStream;
import io.schwarz.internal.datasets.io.Location;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Adapts a location to parquet-mr. Each range that the library asks for is fetched by its own request.
 *
 * @param tail what stands in place of the file's last bytes; it may be empty
 */
record ParquetInput(Location file, long length, byte[] tail) implements InputFile {
    /** Before a column's name, this is the key under which a mended footer names the type that it has lost. */
    static final String UNKNOWN_TYPE = "schwarz.unknown.";

    /** A file ends in the length of its footer, and a signature. */
    private static final int ENDING = 8;

    /** The ending is asked for byte by byte, so it is fetched at once. */
    static ParquetInput of(Location file, long length) throws EOFException {
        return new ParquetInput(
                file,
                length,
                length < ENDING ? new byte[0] : fetch(file, length - ENDING, new byte[ENDING], 0, ENDING));
    }

    /**
     * The file as it would be without the logical types that are newer than parquet-mr, which fails on the whole footer if it
     * meets one. It is null if there are none.
     */
    @Nullable
    ParquetInput mended() throws IOException {
        int size = tail.length < ENDING
                ? 0
                : ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
        long start = length - ENDING - size;
        if (size <= 0 || start < 0) {
            return null;
        }
        FileMetaData footer =
                Util.readFileMetaData(new ByteArrayInputStream(fetch(file, start, new byte[size], 0, size)));
        if (!dropUnknownTypes(footer)) {
            return null;
        }
        if (footer.isSetColumn_orders() && !footer.getColumn_orders().stream().allMatch(ColumnOrder::isSet)) {
            footer.unsetColumn_orders();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Util.writeFileMetaData(footer, bytes);
        bytes.write(ByteBuffer.wrap(tail.clone())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(bytes.size())
                .array());
        return new ParquetInput(file, start + bytes.size(), bytes.toByteArray());
    }

    /** The schema is a tree in pre-order, whose root comes first. The decoder has kept no trace of which type it skipped. */
    private static boolean dropUnknownTypes(FileMetaData footer) {
        boolean found = false;
        String column = "";
        int below = 0;
        for (SchemaElement element : footer.getSchema().subList(1, footer.getSchemaSize())) {
            column = below == 0 ? element.getName() : column;
            below = Math.max(0, below - 1) + element.getNum_children();
            if (element.isSetLogicalType() && !element.getLogicalType().isSet()) {
                found = true;
                element.unsetLogicalType();
                footer.addToKey_value_metadata(new KeyValue(UNKNOWN_TYPE + column)
                        .setValue((element.isSetType() ? "GEOMETRY, GEOGRAPHY" : "VARIANT") + " or a later one"));
            }
        }
        return found;
    }

    private static byte[] fetch(Location file, long from, byte[] target, int offset, int count) throws EOFException {
        int got;
        try (InputStream in = file.open(from, from + count)) {
            got = in.readNBytes(target, offset, count);
        } catch (IOException e) {
            throw new Unreachable(e);
        }
        if (got < count) {
            throw new EOFException();
        }
        return target;
    }
    /** A failure of the file system, as opposed to one of the file's content. */
    static final class Unreachable extends UncheckedIOException {
        private static final long serialVersionUID = 1;

        Unreachable(IOException cause) {
            super(cause);
        }
    }

    @Override
    public long getLength() {
        return length;
    }

    @Override
    public String toString() {
        return file.toString();
    }

    @Override
    public SeekableInputStream newStream() {
        Ranges ranges = new Ranges();
        return new DelegatingSeekableInputStream(ranges) {
            @Override
            public long getPos() {
                return ranges.position;
            }

            @Override
            public void seek(long position) {
                ranges.position = position;
            }
        };
    }

    private final class Ranges extends BulkStream {
        private long position;

        @Override
        public int read(byte[] target, int offset, int wanted) throws IOException {
            int count = (int) Math.min(wanted, length - position);
            if (count <= 0 || position < 0) {
                return wanted == 0 ? 0 : -1;
            }
            long tailStart = length - tail.length;
            if (position >= tailStart) {
                System.arraycopy(tail, (int) (position - tailStart), target, offset, count);
            } else {
                count = (int) Math.min(count, tailStart - position);
                fetch(file, position, target, offset, count);
            }
            position += count;
            return count;
        }
    }
}
