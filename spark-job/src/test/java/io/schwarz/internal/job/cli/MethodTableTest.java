package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.job.LocalSpark;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.RunRecord;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs every method on every kind of problem and engine, and holds the table in docs/methods.md to the outcome. */
@Tag("slow")
class MethodTableTest {
    private static final List<String> ENGINES = List.of("threads", "broadcast", "resident");
    private static JavaSparkContext context;

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() throws IOException {
        context = new JavaSparkContext(LocalSpark.settings());
        Files.writeString(folder.resolve("image"), "P2 6 2 9  1 2 9 8 1 0  0 3 7 9 2 1");
        Files.writeString(folder.resolve("table"), "0 1:1 2:1\n1 1:2\n2 2:3\n0 1:-1\n1 1:1 2:-1\n2 1:1 2:2\n");
        Files.writeString(
                folder.resolve("matrix"), "%%MatrixMarket matrix array real symmetric\n3 3\n4\n-1\n0\n3\n1\n5\n");
        Files.writeString(folder.resolve("row"), "%%MatrixMarket matrix array real general\n1 3\n1\n1\n1\n");
        Files.writeString(folder.resolve("target"), "2\n");
        Files.writeString(
                folder.resolve("network"), "p min 3 3\nn 1 4\nn 3 -4\na 1 2 0 3 1\na 2 3 0 9 1\na 1 3 0 9 3\n");
    }

    @AfterAll
    static void stop() {
        context.stop();
    }

    private static RunRecord run(String command, String engine, String options) {
        Job job = Plans.of(
                        Arrays.stream((command + " --subdomains 2 " + options).split(" +"))
                                .map(word -> word.replace("@", folder + "/"))
                                .toList(),
                        List.of(Map.of()),
                        Map.of())
                .job();
        return job.run(
                        () -> Session.on(context, Cluster.EngineName.valueOf(engine.toUpperCase(Locale.ROOT))),
                        new Inputs(Map.of()),
                        new double[0],
                        OptionNames::asFlags)
                .run();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        solve, qp, flow | solve s-laplace --grid 6 --upper 0.2 --overlap 2
        solve, qp, flow | qp @matrix --l1 0.9 --overlap 1
        solve, qp, flow | qp @matrix --at-least @row @target --overlap 2
        solve, qp, flow | flow @network --convex 1 --overlap 2 --levels 1
        denoise         | denoise @image
        primal fit      | fit @table --reg-param 5  --form primal
        dual fit        | fit @table --reg-param 5  --form dual
        """)
    void everyMethodFindsTheMinimumOrIsRefusedAsTheDocsSay(String column, String command) throws IOException {
        double minimum = run(command, "threads", "--tolerance 1e-9").number("objective");
        List<List<String>> table = Files.readString(Path.of("../docs/methods.md"))
                .split("## Which to pick")[1]
                .lines()
                .filter(line -> line.startsWith("|"))
                .map(line -> List.of(line.replace("`", "").split(" *\\| *")))
                .toList();
        // Small jobs mostly wait, so the methods run side by side.
        Arrays.stream(MethodName.values()).parallel().forEach(method -> {
            String cell = table.stream()
                    .filter(row -> row.get(1).equals(method.toString()))
                    .findFirst()
                    .orElseThrow()
                    .get(table.get(0).indexOf(column));
            for (String engine : ENGINES) {
                String options = "--tolerance 1e-3 --method " + method;
                boolean simulated =
                        cell.equals("simulated") || (method == MethodName.ASYNCHRONOUS && engine.equals("resident"));
                if (cell.equals("no") || simulated) {
                    String message = assertThrows(InputException.class, () -> run(command, engine, options))
                            .getMessage();
                    assertTrue(message.contains(method.toString()), message);
                }
                if (!cell.equals("no")) {
                    RunRecord run =
                            run(command, engine, options + (simulated ? " --simulate-delays --max-delay 1" : ""));
                    assertEquals("converged", run.status(), method + " on " + engine);
                    assertEquals(minimum, run.number("objective"), 1e-2 * Math.abs(minimum), method + " on " + engine);
                }
            }
        });
        assertEquals(Map.of(), context.getPersistentRDDs());
    }
}
