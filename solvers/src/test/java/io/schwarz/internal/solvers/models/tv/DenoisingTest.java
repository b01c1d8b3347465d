package io.schwarz.internal.solvers.models.tv;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.SampleType;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.engine.BroadcastEngine;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenoisingTest {
    private static final double DISC_MINIMUM = 290.725288110185;

    private interface Pixels {
        double at(int x, int y);
    }

    private record Outcome(Result<double[]> result, double[] u) {}

    private static Image image(int width, int height, Pixels pixels) {
        Image image = Image.blank(new ImageLayout(width, height, 1, SampleType.F64));
        for (int y = 0; y < height; y++) {
            int row = y;
            image.write(
                    y,
                    0,
                    IntStream.range(0, width)
                            .mapToDouble(x -> pixels.at(x, row))
                            .toArray(),
                    0);
        }
        return image;
    }

    private static Image noisy(int width, int height) {
        Random random = new Random(7);
        return image(width, height, (x, y) -> (x + y > width ? 0.8 : 0.2) + 0.1 * random.nextGaussian());
    }

    private static Outcome denoise(Image image, double weight, boolean anisotropic, String arguments) {
        Options options = Cases.options("none " + arguments);
        Denoising problem = new Denoising(image, weight, anisotropic);
        try (Engine<Tile, double[]> engine =
                new BroadcastEngine<>(new Threads(2), problem.split(options.layout()), 2)) {
            Result<double[]> result = new Driver(row -> {}, 0).minimise(new TileSpace<>(problem, engine, options));
            Image clean = Denoised.bands(engine, image, result.solution(), image.layout(), (row, band) -> band)
                    .get(0);
            int width = image.layout().width();
            double[] u = new double[width * image.layout().height()];
            IntStream.range(0, image.layout().height()).forEach(y -> clean.read(0, y, 0, u, y * width, width));
            return new Outcome(result, u);
        }
    }

    /** Counts from an independent implementation. Under bounds, rounding decides which trial steps are feasible. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"plain,60,0", "momentum,23,0", "backtracking,28,7", "unified,18,4", "successive,32,0"})
    void theDiscTakesTheReferenceIterations(String method, int iterations, int slack) {
        Image disc = image(64, 64, (x, y) -> Math.hypot(x - 31.5, y - 31.5) < 16 ? 1 : 0);
        double half = IntStream.range(0, 64 * 64)
                        .filter(i -> Math.hypot(i % 64 - 31.5, i / 64 - 31.5) < 16)
                        .count()
                / 2.0;
        Outcome outcome = denoise(
                disc,
                1,
                true,
                "--subdomains 8x8 --overlap 4 --tolerance 0 --max-iterations " + (iterations + slack + 1) + " --method "
                        + method);
        int first = outcome.result.history().stream()
                .filter(row -> half - row.lowerBound() - DISC_MINIMUM < 1e-8)
                .mapToInt(Iteration::number)
                .findFirst()
                .orElse(-1);
        assertEquals(iterations, first, slack);
    }

    /** Each side moves towards the other by the weight over its width. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "auto",
                "plain",
                "momentum",
                "backtracking",
                "unified",
                "conjugate",
                "randomized",
                "peaceman-rachford"
            })
    void aStepEdgeHasItsClosedForm(String method) {
        Outcome outcome = denoise(
                image(24, 8, (x, y) -> x < 9 ? 0.1 : 0.9),
                0.5,
                false,
                "--subdomains 3x2 --overlap 2 --tolerance 1e-8 --method " + method);
        assertEquals(Status.CONVERGED, outcome.result.status());
        assertArrayEquals(
                IntStream.range(0, 24 * 8)
                        .mapToDouble(i -> i % 24 < 9 ? 0.1 + 0.5 / 9 : 0.9 - 0.5 / 15)
                        .toArray(),
                outcome.u,
                3e-4);
    }

    /** The objective is 1-convex, so |u - u*|^2 is at most twice the gap. */
    @ParameterizedTest
    @CsvSource({"false,1e-4", "true,1e-4", "false,1e-7"})
    void oneTileAndManyAgreeWithinTheGap(boolean anisotropic, String tolerance) {
        List<Outcome> both = Stream.of("1", "5x3")
                .map(tiles ->
                        denoise(noisy(61, 47), 0.1, anisotropic, "--tolerance " + tolerance + " --subdomains " + tiles))
                .toList();
        double[] difference = Dense.combine(1, both.get(0).u, -1, both.get(1).u);
        double allowed = both.stream()
                .mapToDouble(one -> Math.sqrt(2 * (one.result.objective() - one.result.lowerBound())))
                .sum();
        both.forEach(one -> assertEquals(Status.CONVERGED, one.result.status()));
        assertTrue(Math.sqrt(Dense.dot(difference, difference, difference.length)) <= allowed);
        assertTrue(both.get(0).result.lowerBound() <= both.get(1).result.objective());
        assertTrue(both.get(1).result.lowerBound() <= both.get(0).result.objective());
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"1,1", "500,1", "1,500", "2,2"})
    void aHeavyWeightFlattensAThinImageToItsMean(int width, int height) {
        Outcome outcome = denoise(image(width, height, (x, y) -> (x + y) % 2), 50, false, "--tolerance 1e-6");
        assertEquals(Status.CONVERGED, outcome.result.status());
        Arrays.stream(outcome.u).forEach(value -> assertEquals(width * height == 1 ? 0 : 0.5, value, 0.01));
    }
}
