package io.schwarz.internal.datasets.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A reading that is a guess gets one warning, and the option that it names overrules it. */
class GuessesTest {
    @TempDir
    Path folder;

    private Read read(String text, String... options) throws IOException {
        return Read.of(folder.resolve("t"), text.replace('|', '\n').getBytes(StandardCharsets.UTF_8), options);
    }

    /** Forty rows that take the cells in turn. */
    private static String table(String... cells) {
        return IntStream.range(0, 40)
                .mapToObj(i -> cells[i % cells.length] + "," + i / 3 % 2 + "|")
                .collect(Collectors.joining("", "x,label|", ""));
    }

    private static void warns(Read read, String words) {
        assertEquals(1, read.warnings().size(), read.warnings().toString());
        assertTrue(read.warnings().get(0).contains(words), read.warnings().get(0));
    }

    @ParameterizedTest
    @CsvSource({"25/03/45, 25/03/85", "25.03.45, 25.03.85", "25-Mar-45, 25-Mar-85", "3/25/45 00:00, 3/25/85 00:00"})
    void aCenturyIsAGuess(String earlier, String later) throws IOException {
        warns(read(table(earlier, later)), "--years-from");
        Read told = read(table(earlier, later), "years-from", "1930");
        assertEquals(List.of(), told.warnings());
        assertEquals(
                LocalDate.of(1945, 3, 25).toEpochDay(), told.blocks().get(0).values()[0]);
        assertEquals(
                LocalDate.of(1985, 3, 25).toEpochDay(), told.blocks().get(0).values()[1]);
        assertEquals(
                List.of(),
                read(table(earlier.replace("45", "15"), later.replace("85", "24")))
                        .warnings());
    }

    @Test
    void everyWindowOfYearsHoldsEachYearOfTwoDigits() {
        for (int first = 1900; first < 2000; first += 7) {
            for (int year = first; year < first + 100; year++) {
                assertEquals(year, Dates.year(Dates.of(String.format(Locale.ROOT, "1/1/%02d", year % 100), first)[0]));
            }
        }
    }

    @Test
    void codesWithAPoint() throws IOException {
        Read codes = read(table("003.1", "003.10", "250.1", "V01.1"));
        assertEquals(List.of("x=003.1", "x=003.10", "x=250.1", "x=V01.1"), codes.features());
        warns(read(table("003.1", "003.10", "072.3")), "--numeric");
        assertEquals(
                List.of("x"),
                read(table("003.1", "003.10", "072.3"), "numeric", "x").features());
        warns(read(table("3.1", "3.10", "3.9")), "--categorical");
        assertEquals(List.of(), read(table("0.5", "3.1", "3", "3.0")).warnings());
    }

    @ParameterizedTest
    @CsvSource({
        "x, 1000, 1.5, 0, true",
        "x, 1, 1.5, 0, true",
        "x, 1000, 0, 0.1, false",
        "x, 1000, 0, 0, false",
        "zip, 10000, 0, 0, true",
        "year, 1950, 1.5, 0, false"
    })
    void wholeNumbersAreCodesIfTheLabelJumpsAboutWithThem(
            String name, int first, double jump, double slope, boolean codes) throws IOException {
        Random random = new Random(1);
        double[] effects = IntStream.range(0, 60)
                .mapToDouble(k -> jump * random.nextGaussian() + slope * (k - 30))
                .toArray();
        String text = random.ints(3000, 0, 60)
                .mapToObj(k ->
                        (first + k) + "," + (random.nextDouble() < 1 / (1 + Math.exp(-effects[k])) ? 1 : 0) + "|")
                .collect(Collectors.joining("", name + ",label|", ""));
        assertEquals(
                codes ? 1 : 0,
                read(text).warnings().stream()
                        .filter(line -> line.contains("--categorical"))
                        .count());
        assertEquals(List.of(), read(text, "numeric", name).warnings());
    }

    @ParameterizedTest
    @CsvSource({
        "300 400 250 120 50 20 8, true",
        "5 30 90 160 170 140 80 40 15 6, true",
        "99 98 97 96 95 94, false",
        "360 490 60 5 16 30 35, false"
    })
    void aLabelLooksLikeACountIfItTapersOff(String frequencies, boolean count) {
        List<Vocabulary.Value> classes = new ArrayList<>();
        for (String rows : frequencies.split(" ")) {
            classes.add(
                    new Vocabulary.Value(List.of("" + classes.size()), new Vocabulary.Use(Long.parseLong(rows), "")));
        }
        assertEquals(count, new Labels(classes, true, false).areCounts());
    }

    @ParameterizedTest
    @ValueSource(strings = {"plan,outcome", "\ufeffplan,outcome", "\"plan\",\"outcome\"", "PLAN,Outcome"})
    void aRepeatedHeaderIsSkipped(String again) throws IOException {
        String rows = "basic,left|plus,stayed|plus,left|basic,stayed|".repeat(3);
        Read read = read("plan,outcome|" + rows + again + "|" + rows, "label", "outcome");
        assertEquals(24, read.blocks().get(0).rows());
        assertEquals(List.of("plan=basic", "plan=plus"), read.features());
    }

    @Test
    void slipsAndTotalsAreNamed() throws IOException {
        assertEquals(List.of("x=a", "x=b"), read(table("a", "b", "\\N")).features());
        warns(read(table("EU", "US") + "EU.,1|"), "'EU.'");
        warns(read(table("EU", "US") + "\uff25\uff35,1|"), "line 42");
        assertEquals(
                List.of(), read(table("C", "C++", "A+", "A-", "v1.2", "v12")).warnings());
        warns(read(table("EU", "US") + "Total,1|"), "totals");
        warns(read(table("EU", "US") + "EU Total,1|US Total,1|"), "totals");
        warns(read(table("1.5", "2.5").replace("label|", "label|80,1|")), "totals");
        warns(read(table("20240131", "20240201", "20231224")), "looks like a date");
        warns(read(table("a", "b") + "a,<NA>|".repeat(8)), "--na '<NA>'");
        assertEquals(
                List.of("2023"),
                read("2023,2024|" + "1.5,0|2.5,1|".repeat(3), "label", "2024").features());
        warns(read(table("1.5", "2.5") + "80,1|"), "totals");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 6, 9})
    void deflateIsUnpackedToItsLastMember(int level) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (int member = 0; member < 3; member++) {
            try (OutputStream out = new DeflaterOutputStream(packed, new Deflater(level))) {
                out.write(table("1", "2").replace('|', '\n').getBytes(StandardCharsets.UTF_8));
            }
        }
        assertEquals(
                120,
                Read.of(folder.resolve("t"), packed.toByteArray())
                        .blocks()
                        .get(0)
                        .rows());
        assertThrows(
                InputException.class,
                () -> Read.of(folder.resolve("t"), Arrays.copyOf(packed.toByteArray(), packed.size() - 3)));
        assertEquals(List.of("x^2"), read(table("1", "2").replace("x", "x^2")).features());
    }

    @Test
    void otherFormatsAndTooManyColumnsAreRefusedByName() {
        Map.of(
                        "ORC\0\1\2",
                        "table:orc",
                        "Obj\1\2\26avro",
                        "table:avro",
                        "{\"x\": 1, \"label\": 0}|".repeat(2),
                        "table:json",
                        "\0\0\1\2x,label|",
                        "binary",
                        "a,".repeat(200_001) + "label|",
                        "the limit is 200,000")
                .forEach((text, cause) -> assertTrue(
                        assertThrows(InputException.class, () -> read(text))
                                .getMessage()
                                .contains(cause),
                        cause));
    }
}
