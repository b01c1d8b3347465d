package io.schwarz.internal.job.files;

import io.schwarz.internal.datasets.io.BulkStream;
import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;

/**
 * Reads a Hadoop file from an offset. By default S3A requests all the rest of an object, however little is then read.
 * This stream requests only the wanted range. Beyond that range, or without one, it requests windows of growing size.
 */
final class RangeStream extends BulkStream {
    private static final long FIRST_WINDOW = 1 << 16;
    private static final long LARGEST_WINDOW = 1 << 25;
    private static final int GROWTH = 4;

    private final Path path;
    private final FSDataInputStream in;
    private boolean asksByRange;
    private final long until;
    private long position;
    private long asked;
    private long window = FIRST_WINDOW;

    RangeStream(FileSystem system, Path path, long from, long until) throws IOException {
        this.path = path;
        this.until = until;
        position = from;
        asked = from;
        asksByRange = system.getClass().getSimpleName().equals("S3AFileSystem");
        in = !asksByRange
                ? system.open(path)
                : FutureIO.awaitFuture(system.openFile(path)
                        .opt("fs.s3a.experimental.input.fadvise", "random")
                        .opt("fs.option.openfile.read.policy", "random")
                        .build());
        try {
            if (from > 0) {
                in.seek(from);
            }
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (asksByRange && position >= asked) {
            boolean known = position < until && until < Long.MAX_VALUE;
            long ahead = known ? until - position : window;
            window = known ? window : Math.min(LARGEST_WINDOW, GROWTH * window);
            asksByRange = setReadahead(ahead);
            asked = position + ahead;
        }
        int most = asksByRange ? (int) Math.min(length, asked - position) : length;
        int count = HadoopFile.translated(path, () -> in.read(target, offset, most));
        position += Math.max(0, count);
        return count;
    }

    /** The user, or Spark before us, may have chosen a kind of stream that decides this by itself. */
    private boolean setReadahead(long bytes) throws IOException {
        try {
            in.setReadahead(bytes);
            return true;
        } catch (UnsupportedOperationException otherKind) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
