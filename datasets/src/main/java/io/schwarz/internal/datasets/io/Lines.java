package io.schwarz.internal.datasets.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** Writes many lines of text, which all cores make. */
public final class Lines {
    /** The fields that one thread makes at a time. */
    private static final int CHUNK = 1 << 14;

    /** Makes the line with some number, without its end. */
    public interface Maker {
        void append(int number, StringBuilder line);
    }

    private Lines() {}

    /** So many lines of about so many fields, in order and in UTF-8. */
    public static void write(int count, int fields, Maker maker, OutputStream out) throws IOException {
        int each = Math.max(1, CHUNK / fields);
        int chunks = (count + each - 1) / each;
        int wave = 4 * Runtime.getRuntime().availableProcessors();
        for (int first = 0; first < chunks; first += wave) {
            for (byte[] text : IntStream.range(first, Math.min(chunks, first + wave))
                    .parallel()
                    .mapToObj(chunk -> text(chunk * each, Math.min(count - chunk * each, each), maker))
                    .toList()) {
                out.write(text);
            }
        }
    }

    private static byte[] text(int first, int count, Maker maker) {
        StringBuilder text = new StringBuilder();
        for (int number = first; number < first + count; number++) {
            maker.append(number, text);
            text.append('\n');
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }
}
