package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.TaskFile;
import io.schwarz.internal.solvers.models.regression.effects.EffectTable;
import io.schwarz.internal.solvers.models.regression.effects.LevelEffects;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * The effects of a stored model: a folder of parts, which tasks write. A part has, for each factor in turn, the number of its levels there
 * as 4 bytes, and then each level's key and effect as 8 bytes each, all little-endian.
 */
final class EffectFiles {
    static final String FOLDER = "schwarz-effects";

    private static final int LEVEL_BYTES = Long.BYTES + Double.BYTES;

    private record Written(TaskFile file, int checksum) implements Serializable {}

    private EffectFiles() {}

    private static String name(int part) {
        return String.format(Locale.ROOT, "part-%05d.bin", part);
    }

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    /** Returns the CRC-32C of each part. */
    static int[] write(Parts<LevelEffects[]> effects, Location folder) throws IOException {
        folder.makeFolder();
        Address address = Locations.address(folder);
        List<Written> written = effects.<Serializable, Written>zip(List.of(), (partition, own, none) -> {
                    byte[] bytes = bytes(own);
                    return new Written(
                            TaskFile.write(address, name(partition), out -> out.write(bytes)), checksum(bytes));
                })
                .collect(part -> part);
        TaskFile.complete(folder, written.stream().map(Written::file).toList());
        return written.stream().mapToInt(Written::checksum).toArray();
    }

    private static byte[] bytes(LevelEffects[] factors) {
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(Arrays.stream(factors)
                        .mapToLong(own -> Integer.BYTES + (long) LEVEL_BYTES * own.keys().length)
                        .sum()))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (LevelEffects own : factors) {
            bytes.putInt(own.keys().length);
            IntStream.range(0, own.keys().length)
                    .forEach(k -> bytes.putLong(own.keys()[k]).putDouble(own.effects()[k]));
        }
        return bytes.array();
    }

    /** The parts that are there, up to the first that is not. */
    static List<byte[]> read(Location folder) throws IOException {
        List<byte[]> parts = new ArrayList<>();
        while (folder.child(name(parts.size())).exists()) {
            try (InputStream in = folder.child(name(parts.size())).open()) {
                parts.add(in.readAllBytes());
            }
        }
        return parts;
    }

    static int[] checksums(List<byte[]> parts) {
        return parts.stream().mapToInt(EffectFiles::checksum).toArray();
    }

    /** Of parts whose checksums are right. */
    static EffectTable table(List<ModelTerms.Effect> factors, List<byte[]> parts) {
        List<ByteBuffer> all = parts.stream()
                .map(part -> ByteBuffer.wrap(part).order(ByteOrder.LITTLE_ENDIAN))
                .toList();
        long[][] keys = new long[factors.size()][];
        double[][] effects = new double[keys.length][];
        for (int f = 0; f < keys.length; f++) {
            keys[f] = new long
                    [all.stream().mapToInt(part -> part.getInt(part.position())).sum()];
            effects[f] = new double[keys[f].length];
            int level = 0;
            for (ByteBuffer part : all) {
                for (int end = level + part.getInt(); level < end; level++) {
                    keys[f][level] = part.getLong();
                    effects[f][level] = part.getDouble();
                }
            }
        }
        return new EffectTable(
                (int) factors.stream().filter(factor -> !factor.random()).count(), keys, effects);
    }
}
