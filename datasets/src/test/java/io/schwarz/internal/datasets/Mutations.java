package io.schwarz.internal.datasets;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;

/** Damages a file at random. A reader must answer with data or with an {@link InputException}. */
public final class Mutations {
    private static final List<String> WORDS = List.of(
            "0", "-1", "99999999999", "2147483647", "1e999", "nan", "\n", " ", "\"", ",", ":", "(", "%", "#", "\0");

    /** Reads some bytes. */
    public interface Reader {
        void read(byte[] bytes) throws IOException;
    }

    private Mutations() {}

    public static void check(byte[] original, Reader reader) throws IOException {
        reader.read(original);
        Random random = new Random(original.length);
        int refused = 0;
        for (int trial = 0; trial < 500; trial++) {
            byte[] bytes = mutated(trial % 3 == 0 ? mutated(original, random) : original, random);
            try {
                reader.read(bytes);
            } catch (InputException e) {
                assertEquals(1, e.getMessage().lines().count(), e.getMessage());
                refused++;
            }
        }
        assertTrue(refused > 20, refused + " were refused");
    }

    private static byte[] mutated(byte[] bytes, Random random) {
        int at = random.nextInt(bytes.length + 1);
        int kind = random.nextInt(8);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(bytes, 0, at);
        out.writeBytes(
                kind < 3
                        ? new byte[] {(byte) random.nextInt()}
                        : kind < 6
                                ? WORDS.get(random.nextInt(WORDS.size())).getBytes(StandardCharsets.UTF_8)
                                : new byte[0]);
        int rest = Math.min(bytes.length, kind == 7 ? bytes.length : at + (kind == 6 ? random.nextInt(9) : 1));
        out.write(bytes, rest, bytes.length - rest);
        return out.toByteArray();
    }
}
