package io.schwarz.internal.datasets.io;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;

/** Decompresses gzip, bzip2, xz or Zstandard, including concatenated members. */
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
        String start = new String(head, StandardCharsets.ISO_8859_1);
        Format format = start.startsWith("\u001f\u008b")
                ? packed -> new GzipCompressorInputStream(packed, true)
                : start.matches("(?s)BZh[1-9](1AY&SY|\u0017rE8P.)")
                        ? packed -> new BZip2CompressorInputStream(packed, true)
                        : start.startsWith("\u00fd7zXZ")
                                ? packed -> new XZCompressorInputStream(packed, true)
                                : start.startsWith("(\u00b5/\u00fd")
                                        ? packed -> new ZstdCompressorInputStream(packed)
                                        : null;
        return format == null ? in : new BufferedInputStream(new Decompression(in, format), BUFFER);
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
