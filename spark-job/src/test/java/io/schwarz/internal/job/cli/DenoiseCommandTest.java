package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.datasets.image.ImageFile;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.ImageSource;
import io.schwarz.internal.datasets.io.LocalFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DenoiseCommandTest {
    private static final Path HARBOUR = Path.of("../datasets/samples/harbour.png");

    @TempDir
    Path folder;

    static Image read(Path file) {
        ImageSource source =
                ImageFile.read(() -> new LocalFile(file), Long.MAX_VALUE).source();
        return source.rows(0, source.layout().height());
    }

    static double[] values(Image image) {
        ImageLayout layout = image.layout();
        double[] values = new double[layout.width() * layout.height() * layout.channels()];
        for (int line = 0; line < layout.height() * layout.channels(); line++) {
            image.read(
                    0,
                    line / layout.channels(),
                    line % layout.channels(),
                    values,
                    line * layout.width(),
                    layout.width());
        }
        return values;
    }

    /** A .npy file of doubles as NumPy would write it. */
    static Path npy(Path file, int height, int width, boolean fortran, ByteOrder order, double[] rows)
            throws IOException {
        String header = String.format(
                Locale.ROOT,
                "%-117s\n",
                "{'descr': '" + (order == ByteOrder.BIG_ENDIAN ? ">" : "<") + "f8', 'fortran_order': "
                        + (fortran ? "True" : "False") + ", 'shape': (" + height + ", " + width + "), }");
        ByteBuffer bytes = ByteBuffer.allocate(128 + 8 * rows.length).order(order);
        bytes.put(("\u0093NUMPY\1\0v\0" + header).getBytes(StandardCharsets.ISO_8859_1));
        IntStream.range(0, rows.length)
                .forEach(i -> bytes.putDouble(rows[fortran ? i % height * width + i / height : i]));
        return Files.write(file, bytes.array());
    }

    private Invocation denoise(Object... arguments) {
        return Invocation.of(Stream.concat(
                        Stream.of("denoise --engine threads --overwrite --out", folder.resolve("run")),
                        Stream.of(arguments))
                .toArray());
    }

    @Test
    void onePictureGivesOneResultAtEveryDepthAndInEveryFormat() throws IOException {
        int[] grey = new Random(3).ints(7 * 5, 0, 256).toArray();
        double[] scaled =
                Arrays.stream(grey).mapToDouble(sample -> sample / 255.0).toArray();
        List<Path> files = new ArrayList<>();
        for (int factor : new int[] {1, 4, 257}) {
            files.add(Files.writeString(
                    folder.resolve(factor + ".pgm"),
                    "P2\n# a comment\n7 5\n" + 255 * factor + "\n"
                            + Arrays.stream(grey)
                                    .mapToObj(sample -> "" + sample * factor)
                                    .collect(Collectors.joining(" "))));
        }
        files.add(npy(folder.resolve("c.npy"), 5, 7, false, ByteOrder.LITTLE_ENDIAN, scaled));
        files.add(npy(folder.resolve("FORTRAN.NPY"), 5, 7, true, ByteOrder.BIG_ENDIAN, scaled));
        for (String name : List.of("a.png", "a.tiff", "a.ppm")) {
            denoise("--weight 0", files.get(2), folder.resolve(name)).succeeds();
            files.add(folder.resolve(name));
        }
        denoise(files.get(0), folder.resolve("expected.npy")).succeeds();
        double[] expected = values(read(folder.resolve("expected.npy")));
        for (Path file : files) {
            denoise(file, folder.resolve("actual.npy")).succeeds();
            assertArrayEquals(
                    expected, Arrays.copyOf(values(read(folder.resolve("actual.npy"))), 35), 1e-12, file.toString());
        }
    }

    @Test
    void executorsReadAndWriteTheirOwnRows() throws IOException {
        Path input = npy(
                folder.resolve("in.npy"),
                90,
                70,
                false,
                ByteOrder.LITTLE_ENDIAN,
                new Random(1).doubles(6300).toArray());
        denoise(input, "--subdomains 2x4").succeeds();
        Invocation.of(
                        "denoise --engine resident --master local[2] --subdomains 2x4",
                        input,
                        "--out",
                        folder.resolve("resident"))
                .succeeds();
        assertArrayEquals(
                values(read(folder.resolve("run/denoised.npy"))),
                values(read(folder.resolve("resident/denoised.npy"))),
                1e-6);
    }

    @Test
    void badInputGetsOneMessageAndLeavesNothing() throws IOException {
        byte[] png = Files.readAllBytes(HARBOUR);
        denoise(Files.write(folder.resolve("cut.png"), Arrays.copyOf(png, png.length / 2)))
                .isRefusedWith("cut off");
        denoise(Files.writeString(folder.resolve("a.gif"), "GIF89a")).isRefusedWith("is not a PNG");
        denoise(npy(folder.resolve("nan.npy"), 1, 2, false, ByteOrder.LITTLE_ENDIAN, new double[] {0, Double.NaN}))
                .isRefusedWith("column 1");
        denoise(HARBOUR, "--weight -1").isRefusedWith("--weight");
        assertFalse(Files.exists(folder.resolve("run")));
    }

    @Test
    void theInputIsNotOverwrittenUnasked() throws IOException {
        Path copy = Files.copy(HARBOUR, folder.resolve("photo.png"));
        Invocation.of("denoise", copy, copy, "--out", folder.resolve("run")).isRefusedWith("is there already");
        assertEquals(-1, Files.mismatch(HARBOUR, copy));
    }
}
