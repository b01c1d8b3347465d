package io.schwarz.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.ConvexProblem;
import io.schwarz.InputException;
import io.schwarz.internal.job.LocalSpark;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import javax.tools.ToolProvider;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchwarzTest {
    /** A chain whose links cost stiffness cosh(stretch), with a load on every bead, held at 0 at its first. */
    private record Chain(int unknowns, double stiffness, double load, double floor, boolean held)
            implements ConvexProblem {
        @Override
        public int terms() {
            return unknowns - 1;
        }

        @Override
        public int[] unknownsOf(int link) {
            return new int[] {link, link + 1};
        }

        @Override
        public double evaluate(int link, double[] x, double[] gradient, double[][] hessian) {
            double cost = stiffness * Math.cosh(x[1] - x[0]);
            gradient[0] = -stiffness * Math.sinh(x[1] - x[0]);
            gradient[1] = load - gradient[0];
            hessian[0][0] = cost;
            hessian[1][0] = -cost;
            hessian[1][1] = cost;
            return cost + load * x[1];
        }

        @Override
        public double lower(int bead) {
            return bead == 0 && held ? 0 : floor;
        }
    }

    /** Another energy with a constant added to each term and to each unknown, and a Hessian that is too stiff. */
    private record Raised(ConvexProblem energy, double constant, double level, double stiffening)
            implements ConvexProblem {
        public int unknowns() {
            return energy.unknowns();
        }

        public int terms() {
            return energy.terms();
        }

        public int[] unknownsOf(int term) {
            return energy.unknownsOf(term);
        }

        public double evaluate(int term, double[] x, double[] gradient, double[][] hessian) {
            double value = energy.evaluate(
                    term, Arrays.stream(x).map(some -> some - level).toArray(), gradient, hessian);
            Arrays.stream(hessian).forEach(row -> Arrays.setAll(row, j -> stiffening * row[j]));
            return constant + value;
        }

        public double lower(int unknown) {
            return level + energy.lower(unknown);
        }

        public double start(int unknown) {
            return level;
        }
    }

    @Tag("slow")
    @Test
    void neitherAConstantNorAnInexactHessianChangesASolution() {
        SplittableRandom random = new SplittableRandom(0);
        try (JavaSparkContext context = new JavaSparkContext(LocalSpark.settings())) {
            for (String method : List.of("auto", "unified", "successive", "conjugate", "randomized", "auto")) {
                Raised chain = new Raised(
                        new Chain(120, 1, 0.01, Double.NEGATIVE_INFINITY, true),
                        Math.pow(10, random.nextDouble(3, 16)),
                        Math.pow(10, random.nextDouble(0, 7)),
                        Math.pow(10, random.nextDouble(0, 2)));
                Solution solution = Schwarz.minimise(
                        context, chain, Map.of("engine", "threads", "subdomains", 6, "method", method));
                assertTrue(solution.converged(), chain + " " + method);
                double[] expected = new double[120];
                for (int bead = 0; bead < expected.length; bead++) {
                    double pull = 0.01 * (120 - bead);
                    expected[bead] =
                            bead == 0 ? chain.level : expected[bead - 1] - Math.log(pull + Math.sqrt(1 + pull * pull));
                }
                // The first bead rests on its bound, so the others hang from it.
                assertArrayEquals(
                        expected, solution.values(), 1e-4 * (expected[0] - expected[119]), chain + " " + method);
            }
        }
    }

    @Test
    void theExampleInTheDocsRunsOnSpark(@TempDir Path folder) throws Exception {
        String source = Files.readString(Path.of("../docs/api.md"))
                .split("```java\n")[1]
                .split("```")[0];
        assertTrue(source.lines().count() < 60);
        Path file = Files.writeString(folder.resolve("Rates.java"), source);
        assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", file.toString()));
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream out = System.out;
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, own)) {
            System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
            Thread.currentThread().setContextClassLoader(loader);
            loader.loadClass("Rates").getMethod("main", String[].class).invoke(null, (Object) new String[0]);
        } finally {
            System.setOut(out);
            Thread.currentThread().setContextClassLoader(own);
        }
        List<String> lines = printed.toString(StandardCharsets.UTF_8).lines().toList();
        assertTrue(lines.get(0).startsWith("Converged"), lines.get(0));
        assertEquals(lines.get(2), lines.get(1));
    }

    @Test
    void errorsAndWarningsNameOptionsWithoutDashes() {
        Chain chain = new Chain(9, 1, 0.01, Double.NEGATIVE_INFINITY, true);
        try (JavaSparkContext context = new JavaSparkContext(LocalSpark.settings())) {
            assertEquals(
                    "Option `tolerance=0` never stops by itself. Give option `max-iterations` too.",
                    assertThrows(InputException.class, () -> Schwarz.minimise(context, chain, Map.of("tolerance", 0)))
                            .getMessage());
            assertEquals(
                    List.of("Option `seed` has no effect on the method auto."),
                    Schwarz.minimise(context, chain, Map.of("seed", 1))
                            .summary()
                            .get("warnings"));
        }
    }

    @Tag("slow")
    @Test
    void aChainHangsAsItsClosedFormSaysAndBadEnergiesAreRefused() {
        double none = Double.NEGATIVE_INFINITY;
        try (JavaSparkContext context = new JavaSparkContext(LocalSpark.settings())) {
            for (String engine : List.of("threads", "broadcast", "resident")) {
                Solution solution = Schwarz.minimise(
                        context,
                        new Chain(200, 1, 0.01, none, true),
                        Map.of("engine", engine, "subdomains", 4, "tolerance", 1e-13));
                assertTrue(solution.converged(), solution.toString());
                for (int link = 0; link < 199; link++) {
                    assertEquals(
                            0.01 * (199 - link),
                            Math.sinh(solution.values()[link] - solution.values()[link + 1]),
                            1e-4);
                }
            }
            assertEquals(
                    -3,
                    Schwarz.minimise(context, new Chain(50, 1, 0.1, -3, true)).values()[49]);
            Map.of(
                            "not convex",
                            new Chain(9, -1, 1, none, true),
                            "no minimum",
                            new Chain(9, 1, 1, none, false),
                            "keeps falling",
                            new Chain(5000, 1, 1, none, false))
                    .forEach((cause, chain) -> {
                        String message = assertThrows(
                                        InputException.class,
                                        () -> Schwarz.minimise(context, chain, Map.of("engine", "threads")))
                                .getMessage();
                        assertTrue(message.contains(cause), message);
                    });
            assertThrows(
                    InputException.class,
                    () -> Schwarz.minimise(context, new Chain(9, 1, 1, 0, true), Map.of("overlpa", 1)));
            assertEquals(Map.of(), context.getPersistentRDDs());
        }
    }
}
