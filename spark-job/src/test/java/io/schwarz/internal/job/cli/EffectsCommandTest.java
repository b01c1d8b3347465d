package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fixed and random effects, from a file to predictions. The figures of R are those of fixest 0.14.2 and lme4 2.0 on the same sample. */
class EffectsCommandTest {
    private static final Path CAREERS = Path.of("../datasets/samples/careers.csv");
    private static final String WAGE = "--family gaussian --label log_wage --features trained,overtime ";
    private static final String ABSENCES = "--family poisson --label absences --features trained,overtime ";

    @TempDir
    Path folder;

    private Invocation fit(Path table, String options) {
        return Invocation.of("fit", table, "--quiet --overwrite " + options + " --out", folder.resolve("fit"));
    }

    private JsonNode summary() throws IOException {
        return Invocation.summary(folder.resolve("fit"));
    }

    private List<String[]> rows(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    /** The estimate and the standard error. */
    private double[] inferred(String feature) throws IOException {
        String[] row = rows("fit/inference.csv").stream()
                .filter(cells -> cells[0].equals(feature))
                .findFirst()
                .orElseThrow();
        return Stream.of(row[1], row[2])
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
    }

    private Path table(String header, int rows, IntFunction<String> row) throws IOException {
        return Files.writeString(
                folder.resolve("table.csv"),
                IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    @Test
    void clusteredErrorsAreThoseOfFixest() throws IOException {
        fixedEffectsAgreeWithFixest(
                WAGE + "--fixed-effects worker,firm,year --cluster firm", 4430, 0.050386539, 0.0039478885);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                WAGE + "--fixed-effects worker,firm,year --standard-errors classical|4430|0.050386539|0.0032374718",
                WAGE
                        + "--fixed-effects year,firm,worker --standard-errors robust --subdomains 5 --engine broadcast|4430|0.050386539|0.0032381671",
                WAGE + "--fixed-effects worker,firm,year --cluster worker,firm|4430|0.050386539|0.0036781723",
                WAGE + "--fixed-effects worker,firm:year --cluster firm|4413|0.05130575|0.003735601",
                ABSENCES + "--fixed-effects worker,year --standard-errors classical|4272|0.017302895|0.036921679",
                ABSENCES
                        + "--fixed-effects worker,year --cluster worker --subdomains 3 --engine broadcast|4272|0.017302895|0.033842869",
                "--family gamma --label log_wage --features trained,overtime --fixed-effects worker,firm --standard-errors robust|4430|0.016269699|0.0011396417"
            })
    void fixedEffectsAgreeWithFixest(String options, int used, double estimate, double error) throws IOException {
        assertEquals("", fit(CAREERS, options).succeeds().err());
        assertEquals(used, summary().get("rows").asInt());
        assertEquals(
                4459 - used,
                summary().get("dropped_rows").path("singleton").asInt()
                        + summary().get("dropped_rows").path("separated").asInt());
        assertEquals(estimate, inferred("trained")[0], 1e-3 * error);
        assertEquals(error, inferred("trained")[1], 1e-4 * error);
    }

    @Test
    void randomEffectsAgreeWithLme4() throws IOException {
        fit(CAREERS, WAGE + "--random-effects worker,firm,firm:year --standard-errors classical")
                .succeeds();
        JsonNode deviations = summary().get("deviations");
        Map.of("worker", 0.3026255, "firm", 0.1510508, "firm:year", 0.060813, "residual", 0.0800639)
                .forEach((name, expected) ->
                        assertEquals(expected, deviations.get(name).asDouble(), 5e-3 * expected, name));
        assertArrayEquals(new double[] {3.06632316, 0.01999105}, inferred("(intercept)"), 1e-4);
        assertArrayEquals(new double[] {0.05612263, 0.00339654}, inferred("trained"), 1e-5);
    }

    @Tag("slow")
    @Test
    void theyDoSoBesideFixedEffectsAndNearlySoForCounts() throws IOException {
        fit(
                        CAREERS,
                        WAGE
                                + "--fixed-effects year --random-effects worker,firm --standard-errors classical --subdomains 4 --engine broadcast")
                .succeeds();
        assertEquals(0.302006, summary().get("deviations").get("worker").asDouble(), 1e-3);
        assertEquals(0.1513831, summary().get("deviations").get("firm").asDouble(), 5e-4);
        assertArrayEquals(new double[] {0.054250971, 0.003225329}, inferred("trained"), 1e-5);
        fit(CAREERS, ABSENCES + "--random-effects worker").succeeds();
        assertEquals(0.697202, summary().get("deviations").get("worker").asDouble(), 0.05);
    }

    /** The wages were drawn from this very model, so its classical errors are right, and the clustered ones must be near them. */
    @Tag("slow")
    @Test
    void clusteredErrorsBesideNestedRandomEffectsAreNearTheClassical() throws IOException {
        fit(CAREERS, WAGE + "--fixed-effects firm:year --random-effects worker --standard-errors classical")
                .succeeds();
        double classical = inferred("trained")[1];
        fit(CAREERS, WAGE + "--fixed-effects firm:year --random-effects worker --cluster worker")
                .succeeds();
        assertEquals(classical, inferred("trained")[1], 0.12 * classical);
    }

    /** In a balanced one-way table, REML is the analysis of variance, or 0 where that is negative. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {2, 0})
    void aLoneFactorHasTheVarianceOfTheAnalysisOfVariance(double spread) throws IOException {
        double[] y = IntStream.range(0, 24)
                .mapToDouble(row -> 1e4 + spread * (row / 4 % 3) + (row % 4 - 1.5) * (1 + row / 8) + 0.01 * (row / 4))
                .toArray();
        double[] means = IntStream.range(0, 6)
                .mapToDouble(g -> Arrays.stream(y, 4 * g, 4 * g + 4).average().orElseThrow())
                .toArray();
        double mean = Arrays.stream(y).average().orElseThrow();
        double within = IntStream.range(0, 24)
                        .mapToDouble(row -> Math.pow(y[row] - means[row / 4], 2))
                        .sum()
                / 18;
        double between =
                Arrays.stream(means).map(own -> 4 * Math.pow(own - mean, 2)).sum() / 5;
        String warnings = fit(
                        table("batch,label", 24, row -> "b" + row / 4 + "," + y[row]),
                        "--family gaussian --random-effects batch")
                .succeeds()
                .err();
        assertEquals(
                Math.sqrt(Math.max(0, between - within) / 4),
                summary().get("deviations").get("batch").asDouble(),
                1e-3);
        assertEquals(spread == 0, warnings.contains("estimated as 0"), warnings);
    }

    /** Effects are unpenalised categories, under any penalty on the rest and by any method. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--family tweedie --label absences --weight-column overtime --features trained,log_wage|",
                "--family negative-binomial --label absences --features trained,overtime|",
                "--label trained --link cloglog --offset log_wage --features overtime|",
                "--family gaussian --label log_wage --features trained,overtime,absences --reg-param 0.02 --elastic-net 0.7|",
                "--family poisson --label absences --features trained,overtime|--method successive --tolerance 1e-10",
                "--family gaussian --label log_wage --features trained,overtime|--method momentum --tolerance 1e-10",
                "--family gaussian --label log_wage --features trained,overtime|--method conjugate --tolerance 1e-10"
            })
    void theFitIsThatOfTheSameColumnsAsCategories(String model, String method) throws IOException {
        fit(
                        CAREERS,
                        model.replace(
                                        "--features ",
                                        "--tolerance 1e-11 --categorical year --unpenalized firm,year --features firm,year,")
                                + (model.contains("reg-param") ? "" : " --reg-param 0"))
                .succeeds();
        Map<String, String> expected =
                rows("fit/coefficients.csv").stream().collect(Collectors.toMap(row -> row[0], row -> row[1]));
        double deviance = summary().get("deviance").asDouble();
        fit(CAREERS, model + " --fixed-effects firm,year" + (method == null ? "" : " " + method))
                .succeeds();
        assertEquals(deviance, summary().get("deviance").asDouble(), 1e-5 * deviance);
        for (String[] row : rows("fit/coefficients.csv")) {
            assertEquals(
                    row[0].equals("(intercept)") ? 0 : Double.parseDouble(expected.get(row[0])),
                    Double.parseDouble(row[1]),
                    1e-4,
                    row[0]);
        }
    }

    @Test
    void aPredictionIsTheSumOfTheWrittenCoefficientsAndEffects() throws IOException {
        fit(CAREERS, ABSENCES + "--fixed-effects year,trained:year --random-effects worker")
                .succeeds();
        Map<String, Double> numbers = new HashMap<>();
        rows("fit/effects.csv").forEach(row -> numbers.put(row[1], Double.parseDouble(row[2])));
        rows("fit/coefficients.csv").forEach(row -> numbers.put(row[0], Double.parseDouble(row[1])));
        Path fresh = table(
                "overtime,year,trained,worker", 3, List.of("2,2019,1,W007", "2,2019.0,1,nobody", "2,1999,1,W007")::get);
        Invocation scored = Invocation.of("predict", folder.resolve("fit"), fresh, "--out", folder.resolve("scored"))
                .succeeds();

        double margin =
                2 * numbers.get("overtime") + numbers.get("trained") + numbers.get("2019") + numbers.get("1:2019");
        List<String[]> predictions = rows("scored/predictions.csv");
        assertEquals(
                Math.exp(margin + numbers.get("W007")),
                Double.parseDouble(predictions.get(0)[0]),
                1e-12);
        assertEquals(Math.exp(margin), Double.parseDouble(predictions.get(1)[0]), 1e-12);
        assertEquals("", predictions.get(2)[0]);
        assertTrue(scored.err().contains("left empty in 1 row"), scored.err());

        Path part = folder.resolve("fit/model/schwarz-effects/part-00000.bin");
        byte[] bytes = Files.readAllBytes(part);
        bytes[bytes.length / 2] ^= 1;
        Files.write(part, bytes);
        Invocation.of("predict", folder.resolve("fit"), fresh, "--out", folder.resolve("again"))
                .isRefusedWith("damaged");
    }

    @Tag("slow")
    @Test
    void heldOutRowsAreScoredAsPredictScoresThem() throws IOException {
        assertTrue(fit(CAREERS, WAGE + "--fixed-effects worker,firm --test " + CAREERS)
                .succeeds()
                .err()
                .contains("leave out 29 rows"));
        Invocation.of("predict", folder.resolve("fit"), CAREERS, "--out", folder.resolve("scored"))
                .succeeds();
        double mean =
                summary().get("deviance").asDouble() / summary().get("rows").asInt();
        assertEquals(mean, summary().get("mean_deviance").asDouble(), 1e-12);
        assertEquals(
                mean,
                Invocation.summary(folder.resolve("scored"))
                        .get("mean_deviance")
                        .asDouble(),
                1e-12);
        fit(CAREERS, WAGE + "--random-effects worker,firm --holdout 0.2").succeeds();
        assertTrue(summary().get("mean_deviance").asDouble()
                < 0.2 * summary().get("baseline_mean_deviance").asDouble());
    }

    /** The feature less the group's number is 1 in three rows, whose counts are all 0, and 0 in the others. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"'', 1e-6", "' --tolerance 1e-3', 1e-3"})
    void aFeatureThatSeparatesRowsTogetherWithTheEffectsHasNoEstimate(String tolerance, double accuracy)
            throws IOException {
        Random random = new Random(1);
        List<String> lines = IntStream.range(0, 200)
                .mapToObj(row -> row % 10 + "," + (row % 10 + (row < 3 ? 1 : 0)) + "," + random.nextGaussian() + ","
                        + (row < 3 ? 0 : random.nextInt(4)))
                .toList();
        String options = "--family poisson --fixed-effects group --standard-errors robust --numeric sly";
        fit(table("group,sly,x,label", 197, row -> lines.get(row + 3)), options).succeeds();
        double[] expected = inferred("x");
        String warnings = fit(table("group,sly,x,label", 200, lines::get), options + tolerance)
                .succeeds()
                .err();
        assertTrue(warnings.contains("single out 3 rows") && warnings.contains("'sly'"), warnings);
        assertEquals(3, summary().get("dropped_rows").get("separated").asInt());
        assertTrue(Double.isNaN(inferred("sly")[0]));
        assertArrayEquals(expected, inferred("x"), accuracy);
    }

    /** Dropping a singleton leaves the next, all along a chain. The Schur complement of the wide table is too full to assemble. */
    @Tag("slow")
    @Test
    void aChainOfSingletonsGoesAndAnExactFitIsFound() throws IOException {
        Random random = new Random(2);
        Path table = table("a,b,x,label", 60_010, row -> {
            int a = row < 60_000 ? row / 30 : 9000 + (row + 1) / 2;
            int b = row < 60_000
                    ? (row < 40_000 ? random.nextInt(600) : 590 + (row - 40_000) / 20 + random.nextInt(12))
                    : 9000 + row / 2;
            double x = random.nextGaussian() + b / 100.0;
            return a + "," + b + "," + x + "," + (2 * x + a % 7 + b / 50.0);
        });
        fit(table, "--family gaussian --fixed-effects a,b").succeeds();
        assertTrue(summary().get("dropped_rows").get("singleton").asInt() >= 10);
        assertEquals("schwarz-laplacians", summary().get("solver").asText());
        assertEquals(2, Double.parseDouble(rows("fit/coefficients.csv").get(1)[1]), 1e-7);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--label trained --features year --fixed-effects year|cannot be a feature",
                "--label trained --fixed-effects firm --random-effects firm|named twice",
                "--label trained --fixed-effects shop|no column 'shop'",
                "--label firm --features overtime --fixed-effects year|one output",
                WAGE + "--fixed-effects worker:year|No row is left",
                WAGE + "--random-effects worker:year|a level for every row",
                WAGE + "--random-effects worker,firm --cluster firm|a level of 'worker' share a random effect",
                "--label trained --fixed-effects firm --class-weight balanced|does not work with effects",
                WAGE + "--fixed-effects firm --cv 3|--cv does not work with effects",
                WAGE + "--random-effects firm --method plain|only the default method"
            })
    void badInputIsRefusedWithItsCause(String options, String cause) {
        fit(CAREERS, options).isRefusedWith(cause);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"z%d", "%06d", "%d --categorical zip"})
    void aCategoryMayHaveMoreLevelsThanAProfileLists(String form) throws IOException {
        Random random = new Random(3);
        String[] words = form.split(" ", 2);
        Path table = table(
                "order,zip,label",
                48_000,
                row -> "o" + row + "," + String.format(Locale.ROOT, words[0], row * 7 % 12_000) + ","
                        + (random.nextDouble() < 0.15 + 0.7 * (row % 2) ? 1 : 0));
        String warnings = fit(table, "--cv 3" + (words.length > 1 ? " " + words[1] : ""))
                .succeeds()
                .err();
        assertTrue(warnings.contains("left out 'order' (identifies a row)."), warnings);
        assertEquals(12_000, summary().get("features").asInt());
        assertTrue(summary().get("auc").asDouble() > 0.7);
    }
}
