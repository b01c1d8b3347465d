package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32C;

/** Parts of vectors as files of little-endian doubles. Every file has a new name, so duplicate tasks cannot collide. */
record FolderVectorStore(Address folder) implements VectorStore {
    private static final int PART = 1 << 20;

    @Override
    public ArrayList<Part> put(long first, double[] values) {
        ArrayList<Part> parts = new ArrayList<>();
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * Math.min(PART, values.length))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int from = 0; from < values.length; from += PART) {
            int length = Math.min(PART, values.length - from);
            bytes.asDoubleBuffer().put(values, from, length);
            Part part = new Part(
                    first + from,
                    length,
                    UUID.randomUUID() + ".bin",
                    checksum(bytes.array(), 0, Double.BYTES * length));
            Location file = folder.location().child(part.file());
            try {
                Artifact.write(file, out -> out.write(bytes.array(), 0, Double.BYTES * length));
                file.sync();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            parts.add(part);
        }
        return parts;
    }

    @Override
    public double[] get(List<Part> parts, long first, int length) {
        double[] values = new double[length];
        long found = 0;
        for (Part part : parts) {
            long from = Math.max(first, part.first());
            long to = Math.min(first + length, part.first() + part.length());
            if (from < to) {
                read(part).get((int) (from - part.first()), values, (int) (from - first), (int) (to - from));
                found += to - from;
            }
        }
        if (found != length) {
            throw new InputException("The checkpoint " + folder.location()
                    + " is of rows that were partitioned otherwise. Resume with as many cores as it had.");
        }
        return values;
    }

    private DoubleBuffer read(Part part) {
        Location file = folder.location().child(part.file());
        try (InputStream in = file.open()) {
            byte[] bytes = in.readNBytes(Double.BYTES * part.length() + 1);
            if (bytes.length != Double.BYTES * part.length() || checksum(bytes, 0, bytes.length) != part.checksum()) {
                throw damaged(file, "its checksum is wrong");
            }
            return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
        } catch (IOException e) {
            throw e instanceof NoSuchFileException
                    ? new InputException(
                            "The checkpoint " + folder.location() + " lacks " + part.file()
                                    + ", or an executor does not see it. Restore it where all machines do, or start again with --overwrite in place of --resume.")
                    : Decoding.unreadable(file, e);
        }
    }

    static long checksum(byte[] bytes, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, length);
        return crc.getValue();
    }

    static InputException damaged(Location file, String reason) {
        return new InputException("The checkpoint " + file + " is damaged: " + reason
                + ". Restore it, or start again with --overwrite in place of --resume.");
    }
}
