package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options of generalised linear models, from the table to the files. */
class LinearModelsTest {
    /** The rates are 2, 1 and 0 claims a year. */
    private static final String CLAIMS =
            "zone,years,claims,age\n" + "a,1,1,20\na,2,5,30\nb,4,3,40\nb,1,2,25\nc,1,0,35\nc,3,0,45\n";

    private static final String POISSON = "--label claims --family poisson --exposure years --ignore age";

    @TempDir
    Path folder;

    private Invocation fit(String table, String options) throws IOException {
        return Invocation.of(
                "fit --overwrite --quiet",
                Files.writeString(folder.resolve("t.csv"), table),
                options,
                "--out",
                folder.resolve("fit"));
    }

    @Test
    void ratesAndTheirErrorsAreTheClosedFormsAndAZoneWithoutClaimsIsSetAside() throws IOException {
        assertTrue(fit(CLAIMS, POISSON + " --standard-errors classical --reference zone=b")
                .succeeds()
                .err()
                .contains("'zone=c'"));
        List<String> lines = Files.readAllLines(folder.resolve("fit/inference.csv"));
        assertEquals(
                List.of("feature,estimate,standard_error,statistic,p_value,lower,upper", "zone=c,,,,,,"),
                List.of(lines.get(0), lines.get(3)));
        double[] a = Stream.of(lines.get(2).split(","))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
        double error = Math.sqrt(1.0 / 6 + 1.0 / 5);
        assertArrayEquals(
                new double[] {
                    Math.log(2),
                    error,
                    Math.log(2) / error,
                    0.252336,
                    Math.log(2) - 1.959964 * error,
                    Math.log(2) + 1.959964 * error
                },
                a,
                1e-5);
        assertEquals(
                "{\"separated\":2}",
                Invocation.summary(folder.resolve("fit")).get("dropped_rows").toString());
        Invocation.of(
                        "predict",
                        folder.resolve("fit"),
                        Files.writeString(folder.resolve("new.csv"), "zone,years\na,10\nb,0.5\nc,1\na,\n"),
                        "--out",
                        folder.resolve("scores"))
                .succeeds();
        List<String> predictions = Files.readAllLines(folder.resolve("scores/predictions.csv"));
        assertArrayEquals(
                new double[] {20, 0.5, 0},
                predictions.subList(1, 4).stream()
                        .mapToDouble(Double::parseDouble)
                        .toArray(),
                1e-9);
        assertEquals(5, predictions.size());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,0,1,20 | --label claims --family poisson --exposure years | line 8, column 'years'",
                "a,1,1,20 | --label claims --family gamma | line 6, column 'claims'",
                "a,1,1,20 | --label claims --trials years | line 3, column 'years'",
                "a,1,1,20 | --label claims --family poisson --cv 3 --cluster zone | penalty of 0",
                "a,1,1,20 | --label claims --family poisson --link logit | --link must be",
                "a,1,1,20 | --label claims --family poisson --theta 2 | negative-binomial",
                "a,1,1,20 | --label claims --family poisson --interact age | two columns"
            })
    void badInputGetsOneError(String row, String options, String cause) throws IOException {
        fit(CLAIMS + row + "\n", options).isRefusedWith(cause);
    }

    /** A natural spline holds every straight line, and a product of two categories every table of their means. */
    @Tag("slow")
    @Test
    void splinesAndInteractionsFitWhatTheirSpansHoldAndSurviveACheckpoint() throws IOException {
        String table = IntStream.range(0, 600)
                .mapToObj(i -> i / 100.0 + ",u" + i % 2 + ",v" + i % 3 + ","
                        + Math.exp(Math.sin(i / 100.0) + (i % 6 == 1 ? 1 : 0)) + "\n")
                .collect(Collectors.joining("", "x,u,v,label\n", ""));
        String options = "--family gamma --spline all --interact u:v --checkpoint-every 1";
        assertEquals(3, fit(table, options + " --max-iterations 1").code());
        Invocation.of("fit --resume --quiet", folder.resolve("t.csv"), options, "--out", folder.resolve("fit"))
                .succeeds();
        JsonNode summary = Invocation.summary(folder.resolve("fit"));
        assertTrue(summary.get("deviance").asDouble()
                < 1e-4 * summary.get("null_deviance").asDouble());
        Invocation.of("predict", folder.resolve("fit"), folder.resolve("t.csv"), "--out", folder.resolve("scores"))
                .succeeds();
        assertEquals(
                summary.get("deviance").asDouble() / 600,
                Invocation.summary(folder.resolve("scores"))
                        .get("mean_deviance")
                        .asDouble(),
                1e-12);
    }
}
