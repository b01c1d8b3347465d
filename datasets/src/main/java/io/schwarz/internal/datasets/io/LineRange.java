package io.schwarz.internal.datasets.io;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import java.util.stream.LongStream;

/** The lines of a text file that begin in a range of its bytes, so that tasks can read a file that no process could hold. */
public record LineRange(long from, long to) implements Serializable {

    private static final long BYTES = 24 << 20;

    /** The most heap that a byte of a compressed file may come to. */
    private static final double MOST_GROWTH = 100;

    /** The ranges of a file. A compressed one is a single range. */
    public static List<LineRange> of(Location file) throws IOException {
        long length = file.length();
        long count = Decoding.isPlain(file) ? (length + BYTES - 1) / BYTES : 1;
        return LongStream.range(0, count)
                .mapToObj(
                        k -> new LineRange(k * length / count, count == 1 ? Long.MAX_VALUE : (k + 1) * length / count))
                .toList();
    }

    /** Whether a file is so short that this process can hold it, whatever size its header claims. */
    public static boolean isShort(Location file) {
        try {
            return Memory.holds(MOST_GROWTH * file.length());
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    /** What reads the lines. */
    public interface Reader<T> {
        T read(ByteScanner in) throws IOException;
    }

    public <T> T read(Location file, Reader<T> reader) {
        try (InputStream source = to == Long.MAX_VALUE ? Decoding.open(file) : new ByteArrayInputStream(lines(file))) {
            return reader.read(
                    new ByteScanner(from == 0 ? file.toString() : file + ", counting from byte " + from, source));
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    /** A line begins after a line break, so the search for the first one starts a byte early. */
    private byte[] lines(Location file) throws IOException {
        long first = Math.max(0, from - 1);
        try (InputStream in = new BufferedInputStream(file.open(first, to))) {
            ByteArrayOutputStream all = new ByteArrayOutputStream();
            byte[] own = in.readNBytes((int) (to - first));
            int skipped = 0;
            while (from > 0 && skipped < own.length && own[skipped++] != '\n') {
                // The line belongs to the range before.
            }
            all.write(own, skipped, own.length - skipped);
            for (int next = skipped < own.length ? own[own.length - 1] : '\n';
                    next != '\n' && (next = in.read()) >= 0; ) {
                all.write(next);
            }
            return all.toByteArray();
        }
    }
}
