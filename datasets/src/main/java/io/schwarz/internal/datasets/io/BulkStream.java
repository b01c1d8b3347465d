package io.schwarz.internal.datasets.io;

import java.io.IOException;
import java.io.InputStream;

/** A stream that implements only the reading of arrays. A single byte is read as an array of one. */
public abstract class BulkStream extends InputStream {
    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xff;
    }

    @Override
    public abstract int read(byte[] target, int offset, int length) throws IOException;
}
