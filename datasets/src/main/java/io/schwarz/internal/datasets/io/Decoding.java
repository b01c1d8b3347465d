package io.schwarz.internal.datasets.io;

import io.schwarz.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.zip.ZipException;

/** Opens files whatever their compression, UTF-16 encoding or byte-order mark. The content decides, never the name. */
public final class Decoding {
    /** Makes something of a stream. */
    public interface Parser<T> {
        T parse(InputStream in) throws IOException;
    }

    private Decoding() {}

    /** Runs a parser on the stream that {@link #open} gives. A failure to read becomes an input error. */
    public static <T> T read(Location file, Parser<T> parser) {
        try (InputStream in = open(file)) {
            return parser.parse(in);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** The file's bytes, unpacked, with any UTF-16 turned into UTF-8. Binary data passes unchanged. */
    public static InputStream open(Location file) throws IOException {
        InputStream in = unpacked(file);
        try {
            return withoutMark(in, peek(in));
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** The file's bytes, unpacked if they are compressed. */
    public static InputStream unpacked(Location file) throws IOException {
        if (file.isFolder()) {
            throw new InputException(file + " is a folder, but a file is needed.");
        }
        InputStream in = new BufferedInputStream(file.open());
        try {
            return Decompression.of(in, peek(in));
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** The first lines of a file, by which its format is told. A folder has none. */
    public static String head(Location file) {
        try {
            return file.isFolder() ? "" : read(file, in -> text(in.readNBytes(1 << 16)));
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Whether the file's bytes are its text, so that it can be read from the middle. */
    public static boolean isPlain(Location file) throws IOException {
        try (InputStream raw = file.open();
                InputStream decoded = open(file)) {
            return Arrays.equals(raw.readNBytes(16), decoded.readNBytes(16));
        }
    }

    /** The error for a file that could not be read. */
    public static InputException unreadable(Location file, IOException cause) {
        return new InputException(
                cause instanceof EOFException || cause instanceof ZipException
                        ? file + ": the compressed file is cut off or damaged. Copy it again."
                        : "Cannot read " + file + ": " + Location.reason(cause) + "."
                                + (cause instanceof NoSuchFileException && file instanceof LocalFile
                                        ? " A path without a scheme is on each machine's own disk; for a cluster's files, begin it with hdfs:// or s3a://."
                                        : ""));
    }

    /** Text from bytes: UTF-8 where they are valid as that, else Windows-1252. */
    public static String text(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        boolean valid = text.indexOf('\ufffd') < 0 || Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes);
        return valid ? text : new String(bytes, Charset.forName("windows-1252"));
    }

    private static InputStream withoutMark(InputStream in, byte[] head) throws IOException {
        int mark = (head[0] & 0xff) << 8 | (head[1] & 0xff);
        if (mark == 0xefbb && head[2] == (byte) 0xbf) {
            in.skipNBytes(3);
            return in;
        }
        if (mark == 0xfeff || mark == 0xfffe) {
            return new Transcoder(in, StandardCharsets.UTF_16);
        }
        if (head[0] > 0 && head[1] == 0 && head[2] > 0 && head[3] == 0) {
            return new Transcoder(in, StandardCharsets.UTF_16LE);
        }
        if (head[0] == 0 && head[1] > 0 && head[2] == 0 && head[3] > 0) {
            return new Transcoder(in, StandardCharsets.UTF_16BE);
        }
        return in;
    }

    private static byte[] peek(InputStream in) throws IOException {
        in.mark(Decompression.SIGNATURE);
        byte[] head = Arrays.copyOf(in.readNBytes(Decompression.SIGNATURE), Decompression.SIGNATURE);
        in.reset();
        return head;
    }

    private static final class Transcoder extends BulkStream {
        private final Reader reader;
        private final char[] chars = new char[8192];
        private ByteBuffer bytes = ByteBuffer.allocate(0);

        Transcoder(InputStream in, Charset charset) {
            reader = new InputStreamReader(in, charset);
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (!fill()) {
                return -1;
            }
            int count = Math.min(length, bytes.remaining());
            bytes.get(target, offset, count);
            return count;
        }

        private boolean fill() throws IOException {
            if (!bytes.hasRemaining()) {
                int count = reader.read(chars, 0, chars.length - 1);
                if (count > 0 && Character.isHighSurrogate(chars[count - 1])) {
                    chars[count++] = (char) reader.read();
                }
                bytes = StandardCharsets.UTF_8.encode(CharBuffer.wrap(chars, 0, Math.max(count, 0)));
            }
            return bytes.hasRemaining();
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
