package io.schwarz.internal.datasets.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** Writes many lines of text, which are formatted in parallel. */
public final class Lines {
    /** About how many fields one thread formats at a time. */
    private static final int CHUNK = 1 << 14;

    /** Formats one line, without its line break. */
    public interface Maker {
        void append(int number, StringBuilder line);
    }

    private Lines() {}

    /** Writes {@code count} lines in order, in UTF-8. The number of fields in a line only sizes the chunks. */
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
