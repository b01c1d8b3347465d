package io.schwarz.internal.datasets.io;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.DataFormatException;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Decompresses gzip, Hadoop's deflate, bzip2, xz or Zstandard, including concatenated members. */
final class Decompression extends BulkStream {
    /** How many bytes tell the format. */
    static final int SIGNATURE = 10;

    private static final int BUFFER = 1 << 16;

    private final InputStream unpacked;
    private boolean sourceFailed;

    private interface Format {
        InputStream on(InputStream packed) throws IOException;
    }

    private Decompression(InputStream source, Format format) throws IOException {
        InputStream watched = new FilterInputStream(source) {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                sourceFailed = true;
                int count = in.read(target, offset, length);
                sourceFailed = false;
                return count;
            }
        };
        try {
            unpacked = format.on(new BufferedInputStream(watched, BUFFER));
        } catch (IOException e) {
            throw blamed(e);
        }
    }

    /** The stream unpacked, if its first bytes show that it is packed. */
    static InputStream of(InputStream in, byte[] head) throws IOException {
        Format format = format(new String(head, StandardCharsets.ISO_8859_1));
        return format == null ? in : new BufferedInputStream(new Decompression(in, format), BUFFER);
    }

    private static @Nullable Format format(String start) {
        if (start.startsWith("\u001f\u008b")) {
            return packed -> new GzipCompressorInputStream(packed, true);
        }
        if (start.matches("(?s)BZh[1-9](1AY&SY|\u0017rE8P.)")) {
            return packed -> new BZip2CompressorInputStream(packed, true);
        }
        if (start.startsWith("\u00fd7zXZ")) {
            return packed -> new XZCompressorInputStream(packed, true);
        }
        if (start.startsWith("(\u00b5/\u00fd")) {
            return packed -> new ZstdCompressorInputStream(packed);
        }
        // One of zlib's four headers is also the text x^, so a byte that is no text must follow that one.
        return start.matches("(?s)x[\u0001\u009c\u00da].*|x\\^.*[\u0080-\u00ff\u0001-\u0008].*") ? Zlib::new : null;
    }

    /** The JDK's stream ends silently after the first of several concatenated members. */
    private static final class Zlib extends InflaterInputStream {
        Zlib(InputStream packed) {
            super(packed);
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = 0;
            while (count == 0 && length > 0) {
                int left = inf.getRemaining();
                if (inf.finished()) {
                    inf.reset();
                    inf.setInput(buf, len - left, left);
                }
                if (inf.needsInput() && !refill()) {
                    return -1;
                }
                try {
                    count = inf.inflate(target, offset, length);
                } catch (DataFormatException e) {
                    throw new ZipException(e.getMessage());
                }
                if (inf.needsDictionary()) {
                    throw new ZipException("it needs a dictionary");
                }
            }
            return count;
        }

        /** The input may end only between members. */
        private boolean refill() throws IOException {
            len = Math.max(0, in.read(buf));
            if (len == 0 && inf.getBytesRead() > 0) {
                throw new EOFException();
            }
            inf.setInput(buf, 0, len);
            return len > 0;
        }
    }

    /** A failure that the file system did not cause means that the data is damaged. */
    private IOException blamed(IOException failure) {
        return sourceFailed ? failure : new ZipException(failure.getMessage());
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        try {
            return unpacked.read(target, offset, length);
        } catch (IOException e) {
            throw blamed(e);
        }
    }

    @Override
    public void close() throws IOException {
        unpacked.close();
    }
}
