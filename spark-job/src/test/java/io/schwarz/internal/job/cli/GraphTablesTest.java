package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code qp} and {@code flow} on tables. */
@Tag("slow")
class GraphTablesTest {
    /** Three resistors in a row, of 1, 1/2 and 1 ohm. */
    private static final String PATH = "source,target,weight/a,b,1/c,b,1.5/b,c,0.5/c,d,1";

    @TempDir
    Path folder;

    /** A file in which a slash is a line break. */
    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('/', '\n') + "\n");
    }

    private Invocation run(Object... arguments) {
        return Invocation.of(Stream.concat(
                        Stream.of(arguments),
                        Stream.of("--master local[2] --quiet --overwrite --out", folder.resolve("run")))
                .toArray());
    }

    private void assertColumn(String table, String column, Map<String, Double> expected) throws IOException {
        Map<String, Double> found = Parquets.byId(folder.resolve("run/" + table + ".parquet"), column);
        assertEquals(expected.keySet(), found.keySet());
        expected.forEach((id, value) -> assertEquals(value, found.get(id), 1e-4, id));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--engine auto",
                "--engine resident --subdomains 3",
                "--engine threads --subdomains 2",
                "--method plain",
                "--upper 100",
                "--upper 100 --engine resident --subdomains 2"
            })
    void voltagesFollowOhmsLawForEachRightSide(String options) throws IOException {
        run("qp", file("e.csv", PATH), "--laplacian --known", file("k.csv", "id,one,two/a,0,7/d,5,-3"), options)
                .succeeds();
        assertColumn("solution", "one", Map.of("a", 0.0, "b", 2.0, "c", 3.0, "d", 5.0));
        assertColumn("solution", "two", Map.of("a", 7.0, "b", 3.0, "c", 1.0, "d", -3.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--engine auto", "--engine resident --subdomains 5"})
    void labelsSpreadOverTheSample(String options) throws IOException {
        run("qp ../datasets/samples/friends.csv --laplacian --known ../datasets/samples/friends-known.csv", options)
                .succeeds();
        List<Map<String, String>> rows = Parquets.rows(folder.resolve("run/solution.parquet"));
        assertEquals(600, rows.size());
        assertTrue(rows.stream()
                        .filter(row -> row.get("id").startsWith(row.get("prediction")))
                        .count()
                > 540);
        rows.forEach(row -> assertEquals(
                1,
                Stream.of("chess", "choir", "rowing")
                        .mapToDouble(club -> Double.parseDouble(row.get("p_" + club)))
                        .sum(),
                3e-4));
    }

    /** The ids differ only in a digit that a double would lose. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    P,P,2/Q,P,1.5/Q,Q,3                 | --engine auto
    P,P,2/P,Q,1.5/Q,P,1.5/Q,Q,1/Q,Q,2   | --engine auto
    P,P,2/P,Q,1.5/Q,Q,3                 | --engine resident --subdomains 2
    """)
    void aMatrixMayBeOneTriangleOrBoth(String entries, String options) throws IOException {
        UnaryOperator<String> ids =
                text -> text.replace("P", "9007199254740993").replace("Q", "9007199254740992");
        run(
                        "qp",
                        file("a.csv", "row,column,value/" + ids.apply(entries)),
                        "--rhs",
                        file("b.csv", ids.apply("id,value/Q,7.5/P,5")),
                        options)
                .succeeds();
        assertColumn("solution", "value", Map.of(ids.apply("P"), 1.0, ids.apply("Q"), 2.0));
    }

    @Test
    void numbersThatLookLikeClassesAndATableThatLeavesNothingOpenGetWarnings() throws IOException {
        Path edges = file(
                "e.csv",
                "source,target"
                        + IntStream.range(0, 11)
                                .mapToObj(k -> "/" + k + "," + (k + 1))
                                .collect(Collectors.joining()));
        Path known = file(
                "k.csv",
                "id,label"
                        + IntStream.range(0, 12)
                                .mapToObj(k -> "/" + k + "," + (k % 3 - 1))
                                .collect(Collectors.joining()));
        assertTrue(
                run("qp", edges, "--laplacian --known", known).succeeds().err().contains("give --classes"));
        assertTrue(run("qp", edges, "--laplacian --classes --known", known)
                .succeeds()
                .err()
                .contains("nothing to solve for"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--engine auto", "--engine resident --subdomains 2"})
    void aBoundMayBeATable(String options) throws IOException {
        run(
                        "qp",
                        file("e.csv", PATH),
                        "--laplacian --known",
                        file("k.csv", "id,value/a,0/d,5"),
                        "--upper",
                        file("u.csv", "id,value/c,1.5"),
                        options)
                .succeeds();
        assertColumn("solution", "value", Map.of("a", 0.0, "b", 1.0, "c", 1.5, "d", 5.0));
        run("qp", folder.resolve("e.csv"), "--laplacian --upper 4 --known", folder.resolve("k.csv"), options)
                .isRefusedWith("known value of 'd' is 5");
        run("qp", folder.resolve("e.csv"), "--laplacian --lower 2 --upper", folder.resolve("u.csv"), options)
                .isRefusedWith("for unknown 'c'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--engine auto", "--engine resident --subdomains 3"})
    void aPieceWithNoKnownValueGetsAWarningAndNoClass(String options) throws IOException {
        Invocation run = run(
                        "qp",
                        file("e.csv", PATH + "/x,y,1"),
                        "--laplacian --known",
                        file("k.csv", "id,kind/a,red/d,blue"),
                        options)
                .succeeds();
        assertTrue(run.err().contains("No value is known in 1 piece"), run.err());
        assertEquals(
                List.of("a red", "b red", "c blue", "d blue", "x null", "y null"),
                Parquets.rows(folder.resolve("run/solution.parquet")).stream()
                        .map(row -> row.get("id") + " " + row.get("prediction"))
                        .sorted()
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    source,target,weight/a,b,1/b,c,-2   | --laplacian --known | id,value/a,1     | 'c'
    source,target,weight/a,b,1/b,c,     | --laplacian --known | id,value/a,1     | 'c'
    source,target,weight/a,b,1/e,,2     | --laplacian --known | id,value/a,1     | 'e'
    source,target/a,b                   | --laplacian --known | id,value/z,1     | the id 'z' is not in
    source,target/a,b                   | --laplacian --known | id,value/a,1/a,2 | 'a' has several rows
    source,target/a,b                   | --laplacian --rhs   | id,value/a,1     | does not add up to 0
    source,target/a,b                   | --rhs               | id,value/a,1     | give --laplacian
    row,column,value/1,1,4/1,2,1/2,1,2  | --rhs               | id,value/1,1     | (1, 2) is 1
    row,column,value/1,1,-4             | --rhs               | id,value/1,1     | not positive definite
    """)
    void badInputIsNamedByItsIds(String matrix, String options, String side, String message) throws IOException {
        run("qp", file("a.csv", matrix), options, file("b.csv", side)).isRefusedWith(message);
        run("qp", folder.resolve("a.csv"), options, folder.resolve("b.csv"), "--engine resident")
                .isRefusedWith(message);
    }

    @Test
    void aMatrixMarketArrayIsSeveralRightSides() throws IOException {
        run(
                        "qp",
                        file("a", "%%MatrixMarket matrix array real symmetric/2 2/2/-1/3"),
                        "--rhs",
                        file("b", "%%MatrixMarket matrix array real general/2 2/1/2/3/1"))
                .succeeds();
        assertArrayEquals(
                new double[] {1, 1, 2, 1},
                Files.readAllLines(folder.resolve("run/solution.mtx")).stream()
                        .skip(2)
                        .mapToDouble(Double::parseDouble)
                        .toArray(),
                1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--engine auto", "--engine resident --subdomains 2", "--method plain"})
    void aFlowKeepsTheIdsOfItsTables(String options) throws IOException {
        Path arcs = file("arcs.csv", "tail,head,cost,capacity/mill,shop,5,10/mill,depot,1,2/depot,shop,1,10");
        run("flow", arcs, "--supplies", file("s.csv", "id,supply/mill,3/shop,-3"), options)
                .succeeds();
        assertArrayEquals(
                new double[] {1, 2, 2},
                Parquets.rows(folder.resolve("run/flow.parquet")).stream()
                        .mapToDouble(row -> Double.parseDouble(row.get("flow")))
                        .toArray(),
                1e-6);
        assertColumn("prices", "price", Map.of("mill", 5.0, "depot", 1.0, "shop", 0.0));
        run("flow", arcs, "--supplies", file("s.csv", "id,supply/mill,3/store,-3"), options)
                .isRefusedWith("'store' is not in");
        run("flow", arcs, "--supplies", file("s.csv", "id,supply/mill,30/shop,-30"), options)
                .isRefusedWith("no feasible flow");
        run("flow", arcs).isRefusedWith("--supplies");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    flow | tail,head,cost,capacity/a,b,5,10/a,c,1,2/c,b,1,10 | --convex 1 --supplies           | id,supply/a,3/b,-3
    qp   | source,target/a,b/b,c/c,d                         | --laplacian --l1 0.4 --known | id,value/a,0/d,5
    """)
    void aNetworkInPartitionsResumesToTheSameEnd(String command, String table, String options, String side)
            throws IOException {
        Object[] common = {
            command,
            file("a.csv", table),
            options,
            file("b.csv", side),
            "--engine resident --subdomains 1 --checkpoint-every 2 --master local[2] --quiet --out"
        };
        Function<String, List<String>> objectives =
                name -> assertDoesNotThrow(() -> Files.readAllLines(folder.resolve(name + "/history.csv"))).stream()
                        .map(row -> row.split(",")[1])
                        .toList();
        BiFunction<String, String, Invocation> run =
                (name, more) -> Invocation.of(Stream.concat(Stream.of(common), Stream.of(folder.resolve(name), more))
                        .toArray());
        run.apply("whole", "--max-iterations 99").succeeds();
        run.apply("broken", "--max-iterations 2");
        assertEquals(4, objectives.apply("broken").size());
        run.apply("broken", "--resume").succeeds();
        assertEquals(objectives.apply("whole"), objectives.apply("broken"));
    }
}
