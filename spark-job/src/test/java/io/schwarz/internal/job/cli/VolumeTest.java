package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code denoise} on stacks of pages. */
class VolumeTest {
    private static final int[] SHAPE = {9, 8, 10};

    @TempDir
    Path folder;

    private Invocation denoise(Object... arguments) {
        return Invocation.of(Stream.concat(
                        Stream.of("denoise --overwrite --quiet --out", folder.resolve("run")), Stream.of(arguments))
                .toArray());
    }

    /** An array whose samples are a function of their page, row and column. */
    private Path volume(String name, int[] shape, boolean fortran, ToDoubleFunction<int[]> samples) throws IOException {
        int count = shape[0] * shape[1] * shape[2];
        ByteBuffer bytes = ByteBuffer.allocate(128 + 8 * count).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(String.format(
                        Locale.ROOT,
                        "\u0093NUMPY\1\0v\0%-117s\n",
                        "{'descr': '<f8', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': (" + shape[0]
                                + ", " + shape[1] + ", " + shape[2] + "), }")
                .getBytes(StandardCharsets.ISO_8859_1));
        IntStream.range(0, count)
                .forEach(i -> bytes.putDouble(samples.applyAsDouble(
                        fortran
                                ? new int[] {i % shape[0], i / shape[0] % shape[1], i / shape[0] / shape[1]}
                                : place(i, shape))));
        return Files.write(folder.resolve(name), bytes.array());
    }

    private static int[] place(int i, int[] shape) {
        return new int[] {i / shape[2] / shape[1], i / shape[2] % shape[1], i % shape[2]};
    }

    private static double noise(int[] at) {
        return new SplittableRandom(Arrays.hashCode(at)).nextDouble();
    }

    private double[] values(String name) {
        return DenoiseCommandTest.values(DenoiseCommandTest.read(folder.resolve(name)));
    }

    /** Each side of a step moves towards the other by the weight over its thickness, in which the spacing counts. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    0 | 1 | --subdomains 2x2x2 --overlap 2
    0 | 4 | --spacing 2,0.5,0.5 --subdomains 1x2x3 --overlap 1
    1 | 2 | --spacing 1,2,3 --anisotropic --subdomains 8 --method backtracking
    2 | 3 | --spacing 1,2,3 --method conjugate
    0 | 1 | --subdomains 2x1x2 --method peaceman-rachford
    """)
    void aStepAlongAnyAxisHasItsClosedForm(int axis, double spacing, String options) throws IOException {
        denoise(
                        volume("step.npy", SHAPE, axis == 1, at -> at[axis] < 3 ? 0.1 : 0.9),
                        "--engine threads --weight 0.5 --tolerance 1e-8",
                        options)
                .succeeds();
        assertArrayEquals(
                IntStream.range(0, 720)
                        .mapToDouble(i -> place(i, SHAPE)[axis] < 3
                                ? 0.1 + 0.5 / spacing / 3
                                : 0.9 - 0.5 / spacing / (SHAPE[axis] - 3))
                        .toArray(),
                values("run/denoised.npy"),
                3e-4);
    }

    @Test
    void theOrderOfTheAxesDoesNotChangeTheMinimum() throws IOException {
        denoise(
                        volume("a.npy", new int[] {6, 7, 3}, false, VolumeTest::noise),
                        "--engine threads --volume --tolerance 1e-8 --spacing 1,2,3")
                .succeeds();
        double objective =
                Invocation.summary(folder.resolve("run")).get("objective").asDouble();
        denoise(
                        volume("b.npy", new int[] {3, 6, 7}, false, at -> noise(new int[] {at[1], at[2], at[0]})),
                        "--engine threads --tolerance 1e-8 --spacing 3,1,2 --subdomains 2x2x2")
                .succeeds();
        assertEquals(
                objective,
                Invocation.summary(folder.resolve("run")).get("objective").asDouble(),
                2e-8 * objective);
    }

    @Test
    void slicesAreEachDenoisedAlone() throws IOException {
        denoise(
                        volume("a.npy", SHAPE, false, VolumeTest::noise),
                        folder.resolve("all.tif"),
                        "--engine threads --slices --tolerance 1e-9 --subdomains 2x1")
                .succeeds();
        denoise(
                        volume("b.npy", new int[] {8, 10, 1}, false, at -> noise(new int[] {4, at[0], at[1]})),
                        "--engine threads --tolerance 1e-9")
                .succeeds();
        assertArrayEquals(values("run/denoised.npy"), Arrays.copyOfRange(values("all.tif"), 4 * 80, 5 * 80), 1e-3);
    }

    /** Under the resident engine, tasks read and write their own pages. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"a.npy", "a.tif"})
    void aStackGivesOneResultInEitherFormatAndOnSpark(String name) throws IOException {
        Path array = volume("a.npy", new int[] {20, 18, 16}, false, VolumeTest::noise);
        denoise(array, folder.resolve("a.tif"), "--engine threads --weight 0").succeeds();
        denoise(array, folder.resolve("here.npy"), "--engine threads --subdomains 2x1x4")
                .succeeds();
        Invocation there = denoise(folder.resolve(name), "--engine resident --master local[2] --subdomains 2x1x4")
                .succeeds();
        assertEquals("", there.err());
        assertArrayEquals(values("here.npy"), values("run/denoised" + name.substring(1)), 1e-9);
    }

    @Test
    void optionsThatDoNotFitAreRefused() throws IOException {
        Path array = volume("a.npy", SHAPE, false, VolumeTest::noise);
        denoise(array, folder.resolve("a.png")).isRefusedWith("Write TIFF or .npy");
        denoise(array, "--spacing 1,0,1").isRefusedWith("three numbers above 0");
        denoise(array, "--spacing 2,1,1 --slices").isRefusedWith("each page alone");
        denoise("../datasets/samples/harbour.png --spacing 2,1,1").isRefusedWith("has one page");
    }
}
