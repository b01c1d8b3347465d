package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables as users bring them, from the file to the predictions. */
class TableInputsTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text.replace('|', '\n'));
    }

    private Invocation fit(Path data, String options) {
        return Invocation.of("fit --overwrite", data, "--quiet " + options, "--out", folder.resolve("fit"));
    }

    private List<String> column(String file, int field) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream()
                .map(line -> line.split(",")[field])
                .toList();
    }

    private List<String> predictions(Path data) throws IOException {
        Invocation.of("predict --overwrite", folder.resolve("fit"), data, "--out", folder.resolve("scores"))
                .succeeds();
        return column("scores/predictions.csv", 0).stream().skip(1).toList();
    }

    @Test
    void partsWithOddNamesGapsAndMissingValues() throws IOException {
        file("parts/a.CSV", "Leaf.Size,wet days,Class|9,1,10|9.5,1,10|NA,1,10|null,1,7|");
        file("parts/b.csv", "Leaf.Size,wet days,Class|");
        file("parts/c.csv", "Leaf.Size,wet days,Class|1,1,7|1.5,1,7|2,1,7|n/a,1,7|5,1,-1|NaN,1,7|");
        file("parts/_SUCCESS", "");
        assertTrue(fit(folder.resolve("parts"), "--reg-param 1e-4")
                .succeeds()
                .err()
                .contains("4 "));
        assertEquals(
                "feature,-1,7,10",
                Files.readAllLines(folder.resolve("fit/coefficients.csv")).get(0));
        assertEquals(List.of("feature", "(intercept)", "Leaf.Size", "wet days"), column("fit/coefficients.csv", 0));
        assertEquals(0, Double.parseDouble(column("fit/coefficients.csv", 1).get(3)));
        assertEquals(List.of("7", "10", "-1"), predictions(file("new", "WET DAYS,leaf.size|1,0|1,11|1,?|")));
    }

    @Test
    void libsvmLabelsComeBackAsWrittenAndANarrowerFileIsScored() throws IOException {
        fit(file("train", "+1 0:1 5:1|-1 1:1|+1 0:2|-1 1:2 5:1|"), "--reg-param 0.01")
                .succeeds();
        assertEquals(List.of("-1", "-1"), predictions(file("narrow", "-1 1:3|+1 1:2|")));
        assertEquals(List.of("+1"), predictions(file("first", "-1 0:3|")));
    }

    @Test
    void aHugeMeanChangesNothingButTheIntercept() throws IOException {
        double[] slopes = new double[2];
        for (int k = 0; k < 2; k++) {
            long mean = k * 1_000_000_000L;
            fit(
                            file(
                                    "t",
                                    IntStream.range(0, 40)
                                            .mapToObj(i -> mean + "." + i % 8 + "," + (i % 8 + i % 5 > 5 ? 2 : 1) + "|")
                                            .collect(Collectors.joining())),
                            "--label 2 --tolerance 1e-12")
                    .succeeds();
            slopes[k] = Double.parseDouble(column("fit/coefficients.csv", 1).get(2));
        }
        assertEquals(slopes[0], slopes[1], 1e-5 * slopes[0]);
    }

    @Test
    void aRegressionTargetAndAColumnOfNamesAreRefused() throws IOException {
        Path table = file(
                "t",
                "id,price,label|"
                        + IntStream.range(0, 3000)
                                .mapToObj(i -> "n" + i + "," + i * 0.37 + "," + i % 2 + "|")
                                .collect(Collectors.joining()));
        fit(table, "--label price --ignore id").isRefusedWith("regression");
        fit(table, "--label label").isRefusedWith("column 'id'");
    }
}
