package io.schwarz.internal.job.files;

import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;

/** Identifies an input by its length and a checksum of its bytes, whatever its name or place. */
public final class Fingerprint {
    public static final String PREFIX = "bytes ";
    private static final long RANGE = 1 << 26;

    /** A range of a file, whose checksum can be found in any process. */
    public record Range(Address file, long from) implements Serializable {
        public long checksum() {
            CRC32C crc = new CRC32C();
            byte[] buffer = new byte[1 << 16];
            try (InputStream in = file.location().open(from, from + RANGE)) {
                for (long done = 0; done < RANGE; done += buffer.length) {
                    int count = in.readNBytes(buffer, 0, buffer.length);
                    crc.update(buffer, 0, count);
                    if (count < buffer.length) {
                        break;
                    }
                }
            } catch (IOException e) {
                throw Decoding.unreadable(file.location(), e);
            }
            return crc.getValue();
        }
    }

    private Fingerprint() {}

    /** The fingerprint of a file, or of the data files in a folder. The function computes the checksums of ranges. */
    public static String of(Location input, Function<List<Range>, List<Long>> checksums) {
        try {
            List<Range> ranges = new ArrayList<>();
            long length = 0;
            for (DataFiles.Part part : DataFiles.of(input, Comparator.naturalOrder(), warning -> {})) {
                Location file = part.file();
                length += file.length();
                LongStream.iterate(0, from -> from + RANGE)
                        .limit((file.length() + RANGE - 1) / RANGE)
                        .forEach(from -> ranges.add(new Range(Locations.address(file), from)));
            }
            return PREFIX + length + " "
                    + Long.toHexString(checksums.apply(ranges).stream()
                            .reduce(0L, (sum, next) -> sum * 0x9E3779B97F4A7C15L + next));
        } catch (IOException e) {
            throw Decoding.unreadable(input, e);
        }
    }
}
