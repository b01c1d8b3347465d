package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the terminal and the page say of a model. The sums are checked against the file and its predictions. */
@Tag("slow")
class FitReportTest {
    private static final String HOSTILE = "<b>x</b>";

    @TempDir
    Path folder;

    /** The stamp is far from 0, so the fit centres it. No row of the hostile level has a claim. */
    private record Policy(String area, double stamp, double years, double weight, long claims) {
        static List<Policy> drawn(int rows) {
            Random random = new Random(rows);
            return IntStream.range(0, rows)
                    .mapToObj(row -> {
                        int age = random.nextInt(12);
                        double years = 0.2 + random.nextDouble();
                        long claims = Math.round(years * (2 + row % 3 + Math.abs(age - 5)) * random.nextDouble());
                        String area =
                                row % 20 == 0 ? HOSTILE : List.of("a", "b", "c").get(row % 3);
                        return new Policy(area, 1e7 + age, years, 1 + row % 2, row % 20 == 0 ? 0 : claims);
                    })
                    .toList();
        }
    }

    private Path table(String name, List<Policy> policies) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                policies.stream()
                        .map(p -> p.area + "," + p.stamp + "," + 2 * p.stamp + "," + p.years + "," + p.weight + ","
                                + p.claims + "\n")
                        .collect(Collectors.joining("", "area,stamp,twice,years,weight,claims\n", "")));
    }

    private JsonNode figure(String title) throws IOException {
        for (JsonNode figure : new ObjectMapper()
                .readTree(folder.resolve("fit/figures.json").toFile())
                .get("figures")) {
            if (figure.get("title").asText().equals(title)) {
                return figure;
            }
        }
        throw new AssertionError("There is no figure " + title);
    }

    private double[] predictions(Path table) throws IOException {
        Invocation.of("predict", folder.resolve("fit"), table, "--overwrite --out", folder.resolve("scored"))
                .succeeds();
        return Files.readAllLines(folder.resolve("scored/predictions.csv")).stream()
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** The group of a figure has the exposure, the actual rate and the expected rate of these policies. */
    private void checkGroup(
            String title, int group, List<Policy> policies, double[] means, Predicate<Policy> member, boolean exposed)
            throws IOException {
        double[] sums = new double[3];
        for (int i = 0; i < means.length; i++) {
            Policy policy = policies.get(i);
            double weight = member.test(policy) ? policy.weight : 0;
            sums[0] += weight * (exposed ? policy.years : 1);
            sums[1] += weight * policy.claims;
            sums[2] += weight * means[i];
        }
        JsonNode values = figure(title).get("values");
        assertArrayEquals(
                new double[] {sums[0], sums[1] / sums[0], sums[2] / sums[0]},
                IntStream.range(0, 3)
                        .mapToDouble(k -> values.get(4 * group + k).asDouble())
                        .toArray(),
                1e-6);
    }

    @Test
    void aFrequencyModelIsTabulatedAndCheckedOnTheTestRows() throws IOException {
        List<Policy> policies = Policy.drawn(300).stream()
                .map(p -> new Policy(p.area, p.stamp, p.years, 1, p.claims))
                .toList();
        Path test = table("new.csv", policies);
        String printed = Invocation.of(
                        "fit",
                        table("old.csv", Policy.drawn(400)),
                        "--label claims --family poisson --exposure years --weight-column weight --features area,stamp,twice --spline stamp",
                        "--reference area=a --standard-errors robust --test",
                        test,
                        "--out",
                        folder.resolve("fit"))
                .succeeds()
                .out();
        assertTrue(printed.contains("The standard errors are robust"), printed);
        for (String row : List.of("area=a +1 +reference", "area=" + HOSTILE + " +separated", "twice +aliased")) {
            assertTrue(printed.lines().anyMatch(line -> line.matches(row)), printed);
        }
        String[] stored = Files.readAllLines(folder.resolve("fit/inference.csv")).stream()
                .filter(line -> line.startsWith("area=c,"))
                .findFirst()
                .orElseThrow()
                .split(",");
        String[] shown = printed.lines()
                .filter(line -> line.startsWith("area=c "))
                .findFirst()
                .orElseThrow()
                .split(" +");
        double[] limits = IntStream.of(1, 5, 6)
                .mapToDouble(k -> Double.parseDouble(stored[k]))
                .toArray();
        assertArrayEquals(
                limits,
                IntStream.of(1, 3, 4)
                        .mapToDouble(k -> Double.parseDouble(shown[k]))
                        .toArray(),
                1e-3);
        assertArrayEquals(
                limits,
                IntStream.of(6, 7, 8)
                        .mapToDouble(k -> Math.log(Double.parseDouble(shown[k])))
                        .toArray(),
                1e-3);

        double[] means = predictions(test);
        checkGroup("Actual against expected by area", 0, policies, means, policy -> policy.area.equals(HOSTILE), true);
        checkGroup("Actual against expected by area", 2, policies, means, policy -> policy.area.equals("b"), true);
        assertFalse(figure("Strongest effects").get("labels").toString().contains(HOSTILE));

        double[] ends = predictions(
                table("ends.csv", List.of(new Policy("a", 1e7, 1, 1, 0), new Policy("a", 1e7 + 11, 1, 1, 0))));
        JsonNode curve = figure("Spline of stamp").get("values");
        assertEquals(
                ends[1] / ends[0],
                curve.get(curve.size() - 1).asDouble() / curve.get(2).asDouble(),
                1e-6);

        Path page = folder.resolve("fit/report.html");
        String html = Files.readString(page);
        assertTrue(html.contains("&lt;b&gt;x") && !html.contains(HOSTILE) && !html.contains("NaN"));
        Files.delete(page);
        Invocation.of("report", folder.resolve("fit")).succeeds();
        assertEquals(html, Files.readString(page));
    }

    @Test
    void centredTrainingRowsAreShownInTheTablesOwnUnits() throws IOException {
        List<Policy> policies = Policy.drawn(400).stream()
                .map(p -> new Policy(p.area, p.stamp, p.years, p.weight, p.claims + 10_000_000))
                .toList();
        Path table = table("old.csv", policies);
        Invocation.of(
                        "fit",
                        table,
                        "--label claims --family gaussian --weight-column weight --features area,stamp --subdomains 3 --out",
                        folder.resolve("fit"))
                .succeeds();
        String title = "Actual against expected by stamp";
        checkGroup(title, 3, policies, predictions(table), policy -> policy.stamp == 1e7 + 3, false);
        assertEquals("10000003", figure(title).get("labels").get(2 + 3).asText());
    }

    @Test
    void aCategoryOfManyLevelsLeavesRoomInTheTerminalForTheOtherColumns() throws IOException {
        List<Policy> policies = Policy.drawn(400).stream()
                .map(p -> new Policy("z" + (int) (60 * p.years), p.stamp, p.years, 1, p.claims))
                .toList();
        String printed = Invocation.of(
                        "fit",
                        table("old.csv", policies),
                        "--label claims --family gaussian --features area,stamp --standard-errors classical --out",
                        folder.resolve("fit"))
                .succeeds()
                .out();
        assertEquals(
                28, printed.lines().filter(line -> line.startsWith("area=")).count());
        assertTrue(printed.contains("\nstamp ") && printed.contains("see inference.csv for the rest"), printed);
    }
}
