package io.schwarz.internal.datasets.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.Mutations;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.rows.RowBlock;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTableTest {
    private static final String CLEAN = "size,sort of,label\n1.5,\"a, b\",x\n-2,caf\u00e9,y\nNA,\"two\nlines\",x\n";

    @TempDir
    Path folder;

    static Stream<byte[]> savedByOthers() throws IOException {
        String semicolons = "size;sort of;label\n1,5;a, b;x\n-2;caf\u00e9;y\n;\"two\nlines\";x\n";
        String indexed =
                CLEAN.replace("\n1.5", "\n1,1.5").replace("\n-2", "\n2,-2").replace("\nNA", "\n3,?");
        return Stream.concat(
                Stream.of(
                                CLEAN,
                                "\ufeff" + CLEAN,
                                CLEAN.replace("\n", "\r\n"),
                                CLEAN.strip(),
                                CLEAN.replace("x\n", "x\n\n") + ",,\n",
                                "Field notes\n\n" + CLEAN,
                                "Field notes,,\n" + CLEAN,
                                semicolons,
                                "sep=;\n" + semicolons,
                                semicolons.replace(';', '\t'),
                                "," + indexed,
                                indexed,
                                CLEAN.replace("-2,", " -2.0e0 , "))
                        .map(text -> text.getBytes(StandardCharsets.UTF_8)),
                Stream.of(CLEAN.getBytes(StandardCharsets.UTF_16), CLEAN.getBytes("windows-1252")));
    }

    @ParameterizedTest
    @MethodSource("savedByOthers")
    void everyFormGivesTheSameFeatures(byte[] bytes) throws IOException {
        RowBlock block = encode(bytes);
        assertArrayEquals(new double[] {1.5, 1, 0, 0, -2, 0, 1, 0, -0.25, 0, 0, 1}, block.values());
        assertArrayEquals(new double[] {0, 1, 0}, block.responses());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "10 1:2 3:4\n9 2:5\n",
                "10 0:2 2:4\n9 1:5\n",
                "# made today\n1e1 qid:7 3:4  1:2 # first\n+9\t2:5.0 "
            })
    void libsvmCountsFromZeroOrOne(String text) throws IOException {
        RowBlock block = encode(text.getBytes(StandardCharsets.UTF_8));
        assertArrayEquals(new double[] {2, 0, 4, 0, 5, 0}, block.values());
        assertArrayEquals(new double[] {1, 0}, block.responses());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a,label/1,x/2,y/oops,x   | line 4, column 'a': 'oops' stands among numbers
            a,label/1,x/-inf,y       | line 3, column 'a': a value is infinite
            a,label/1,x/2,y/3,y,4    | line 4: it has 3 fields, but the table has 2
            a,label/1,x/"2,y         | line 3: a quote is never closed
            a,b/1,x/2,y              | no column called label, class or target. Name one with --label. The columns are: a, b.
            a,a,label/1,2,x          | two columns are called 'a'
            1 1:2/0 2:x              | line 2: '2:x' is not INDEX:VALUE
            1 1:2/0 2:1 1:1 2:3      | line 2: an index occurs twice
            """)
    void faultsAreNamedWithTheirPlace(String text, String expected) {
        String message = assertThrows(
                        InputException.class,
                        () -> encode(text.replace('/', '\n').getBytes(StandardCharsets.UTF_8)))
                .getMessage();
        assertTrue(message.startsWith(folder.toString()) && message.contains(expected), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,label\n1,x\n\n22,y\r\n333,x\n4,y\n", "a,label\n1,\"x\n2,y\n\"\n3,x\n"})
    void aFileCutIntoPartsAnywhereGivesTheSameRowsAndLines(String text) throws IOException {
        Location file = new LocalFile(Files.writeString(folder.resolve("t"), text));
        Dialect dialect = Read.dialect(file);
        for (int cut = 9; cut < text.length(); cut++) {
            List<TextPart> parts = List.of(
                    new TextPart(file.toString(), 0, cut, 1), new TextPart(file.toString(), cut, text.length(), 1));
            List<TextPart> numbered = TextPart.numbered(
                    parts,
                    List.of(parts.get(0).measure(file, dialect), parts.get(1).measure(file, dialect)));
            assertEquals(Read.listing(file, TextPart.of(file)), Read.listing(file, numbered));
        }
    }

    @Test
    void numbersAreReadAsJavaReadsThem() {
        Random random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++) {
            String text = BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(20))
                    .toPlainString();
            assertEquals(Double.parseDouble(text), Cells.number(text, false));
        }
        assertTrue(Stream.of(".", "-", "1.2.3", "1d", "0x1p3", "1 2")
                .allMatch(text -> Double.isNaN(Cells.number(text, false))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '=', quoteCharacter = '`', textBlock = """
            a , " b, c " ,,d,     = a|b, c||d|
            "say ""no""\",x       = say "no"|x
            5" pipe,x             = 5" pipe|x
            "a, b" c,x            = "a, b" c|x
            "the "best" one",x    = "the "best" one"|x
            """)
    void fieldsAreSplitAsPeopleMeanThem(String record, String fields) {
        assertEquals(fields, String.join("|", CsvFields.split(record, ',')));
    }

    @Test
    void textStaysTextInASpreadsheet() {
        assertEquals(
                List.of("'=1+1", "-1", "'-x", "\"a,\"\"b\""),
                Stream.of("=1+1", "-1", "-x", "a,\"b").map(Cells::escaped).toList());
    }

    private RowBlock encode(byte[] bytes) throws IOException {
        return Read.of(folder.resolve("a table"), bytes).blocks().get(0);
    }

    /** Past a few dozen numbers, a column is no longer read through its spellings. */
    @ParameterizedTest
    @ValueSource(strings = {",.", ";,", "\t."})
    void aLongTableOfAllSpellingsGivesItsNumbersExactly(String marks) throws IOException {
        Random random = new Random(3);
        double[] numbers = random.doubles(20_000)
                .map(x -> x < 0.5 ? Math.round(x * 1e4) / 100.0 + 1 : Math.exp(-60 * x))
                .toArray();
        StringBuilder text = new StringBuilder("x" + marks.charAt(0) + "label\n");
        for (double number : numbers) {
            String cell = List.of("%s", " %s ", "\"%s\"", "+%s")
                    .get(random.nextInt(4))
                    .replace("%s", Double.toString(number).replace('.', marks.charAt(1)));
            text.append(cell
                    + marks.charAt(0)
                    + List.of("a\n", "\"b\"\r\n", "a \n\n").get(random.nextInt(3)));
        }
        assertArrayEquals(
                numbers,
                encode(text.toString().getBytes(StandardCharsets.UTF_8)).values());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,label\n1,x\n\n22,y\r\n333,x\n4,y\n",
                "a,label\n1,\"x\n5,y\n6,\"\n2,y\n3,x",
                "a,label\r1,x\r2,y\r3,x\r"
            })
    void rangesThatWereNotMeasuredGiveEveryRowOnceOrFail(String text) throws IOException {
        Location file = new LocalFile(Files.writeString(folder.resolve("t"), text));
        Function<List<TextPart>, List<String>> cells = parts -> Read.listing(file, parts).stream()
                .map(row -> row.substring(row.indexOf('|')))
                .toList();
        for (int cut = 9; cut < text.length(); cut++) {
            try {
                assertEquals(
                        cells.apply(TextPart.of(file)),
                        cells.apply(List.of(new TextPart("t", 0, cut, 0), new TextPart("t", cut, text.length(), 0))));
            } catch (InputException refused) {
                assertTrue(text.contains("\"") || !text.contains("\n"), refused.getMessage());
            }
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {CLEAN, "a;label\n1,5;x\n2;y\n", "1 1:2 3:4 # c\n0 qid:1 2:5\n"})
    void aDamagedFileGivesRowsOrAnInputError(String text) throws IOException {
        Mutations.check(text.getBytes(StandardCharsets.UTF_8), this::encode);
    }

    @Test
    void whatIsWrittenReadsBack() throws IOException {
        Random random = new Random(5);
        List<String> cells = Stream.generate(() -> random.ints(6, 0, 7)
                        .mapToObj(i -> ",;\"\n \u00e9x".substring(i, i + 1))
                        .collect(Collectors.joining("", "a", "z")))
                .limit(300)
                .toList();
        Location file = new LocalFile(Files.writeString(
                folder.resolve("t"),
                cells.stream()
                        .map(cell -> "1," + Cells.escaped(cell) + "\n")
                        .collect(Collectors.joining("", "n,label\n", ""))));
        assertEquals(
                cells,
                Read.listing(file, TextPart.of(file)).stream()
                        .map(row -> row.split("\\|")[2])
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(chars = {',', ';', '\t', '|'})
    void timesAndQuotesAreReadUnderEveryDelimiter(char delimiter) throws IOException {
        for (String time : List.of("2024-01-31 14:30", "31/01/2024 14:30", "2024-01-31 14:30:05")) {
            String text = "when~note~label\nT~\"Smith, \"~x\nT~\"b\"~y\nT~\"two\nlines\"~x\n";
            Location file = new LocalFile(Files.writeString(
                    folder.resolve("t"), text.replace("T", time).replace('~', delimiter)));
            assertEquals(
                    Stream.of("2|T|Smith,|x", "3|T|b|y", "4|T|two\nlines|x")
                            .map(row -> row.replace("T", time))
                            .toList(),
                    Read.listing(file, TextPart.of(file)));
        }
    }

    @ParameterizedTest
    @CsvSource({"$, 0", "EUR, 1", "A$, 1"})
    void anotherCurrencyIsNoticedHoweverLate(String last, int warnings) throws IOException {
        String text = Stream.iterate(1, k -> k + 1)
                .limit(300)
                .map(k -> "$" + k * k % 997 + ".50," + k % 2 + "\n")
                .collect(Collectors.joining("", "price,label\n", last + "7.25,1\n"));
        assertEquals(
                warnings,
                Read.of(folder.resolve("t"), text.getBytes(StandardCharsets.UTF_8))
                        .warnings()
                        .size());
    }
}
