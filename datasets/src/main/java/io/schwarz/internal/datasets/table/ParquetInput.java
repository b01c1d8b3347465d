package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.BulkStream;
import io.schwarz.internal.datasets.io.Location;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** Adapts a location to parquet-mr. Each range that the library asks for is fetched by its own request. */
record ParquetInput(Location file, long length) implements InputFile {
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
        /** The last bytes are asked for one by one, so they are fetched together. */
        private static final int TAIL = 8;

        private long position;
        private byte[] tail = {};

        @Override
        public int read(byte[] target, int offset, int wanted) throws IOException {
            int count = (int) Math.min(wanted, length - position);
            if (count <= 0 || position < 0) {
                return wanted == 0 ? 0 : -1;
            }
            if (position >= length - TAIL && length >= TAIL) {
                tail = tail.length > 0 ? tail : fetch(length - TAIL, new byte[TAIL], 0, TAIL);
                System.arraycopy(tail, (int) (position - length + TAIL), target, offset, count);
            } else {
                fetch(position, target, offset, count);
            }
            position += count;
            return count;
        }

        private byte[] fetch(long from, byte[] target, int offset, int count) throws EOFException {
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
    }
}
