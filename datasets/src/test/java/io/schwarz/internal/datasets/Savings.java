package io.schwarz.internal.datasets;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** The ways in which one text is saved. */
public final class Savings {
    private Savings() {}

    public static List<byte[]> of(String text) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return Stream.concat(
                        Stream.of(
                                        text,
                                        "\ufeff" + text,
                                        text.replace("\n", "\r\n"),
                                        text.replace('\n', '\r'),
                                        text.replace("\n", "\n\n"),
                                        text.strip(),
                                        text.replace("\n", " \t\n"))
                                .map(variant -> variant.getBytes(StandardCharsets.UTF_8)),
                        Stream.of(
                                packed.toByteArray(),
                                text.getBytes(StandardCharsets.UTF_16),
                                text.getBytes(StandardCharsets.UTF_16LE),
                                ("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE),
                                text.getBytes("windows-1252")))
                .toList();
    }
}
