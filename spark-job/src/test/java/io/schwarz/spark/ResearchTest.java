package io.schwarz.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.ConvexProblem;
import io.schwarz.InputException;
import io.schwarz.internal.job.LocalSpark;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a study of the methods needs on a problem of one's own: L1 weights, full histories and sweeps. */
class ResearchTest {
    private static JavaSparkContext context;

    /**
     * A ring with the terms cosh(x_i - x_j) + (x_i - a_i)^2 / 2. The data a are made from the conditions for a minimum,
     * so that {@link #exact} is the minimiser. Every third unknown has no L1 weight.
     */
    private record Ring(int unknowns, double weight, double ceiling) implements ConvexProblem {
        double exact(int i) {
            double wave = Math.sin(0.4 * Math.floorMod(i, unknowns));
            return Math.abs(wave) < 0.5 ? 0 : Math.min(ceiling, wave);
        }

        double[] minimiser() {
            return IntStream.range(0, unknowns).mapToDouble(this::exact).toArray();
        }

        private double datum(int i) {
            double x = exact(i);
            double subgradient = x == 0 ? 0.8 * Math.cos(i) : Math.signum(x);
            double multiplier = x == ceiling ? 0.3 : 0;
            return x + Math.sinh(x - exact(i + 1)) + Math.sinh(x - exact(i - 1)) + l1(i) * subgradient + multiplier;
        }

        double minimum() {
            return IntStream.range(0, unknowns)
                    .mapToDouble(i -> Math.cosh(exact(i) - exact(i + 1))
                            + Math.pow(exact(i) - datum(i), 2) / 2
                            + l1(i) * Math.abs(exact(i)))
                    .sum();
        }

        @Override
        public int terms() {
            return unknowns;
        }

        @Override
        public int[] unknownsOf(int i) {
            return new int[] {i, (i + 1) % unknowns};
        }

        @Override
        public double evaluate(int i, double[] x, double[] gradient, double[][] hessian) {
            double link = Math.cosh(x[0] - x[1]);
            double misfit = x[0] - datum(i);
            gradient[1] = Math.sinh(x[1] - x[0]);
            gradient[0] = misfit - gradient[1];
            hessian[0][0] = link + 1;
            hessian[1][0] = -link;
            hessian[1][1] = link;
            return link + misfit * misfit / 2;
        }

        @Override
        public double l1(int i) {
            return i % 3 == 2 ? 0 : weight * (1 + i % 3);
        }

        @Override
        public double upper(int i) {
            return ceiling;
        }

        @Override
        public double start(int i) {
            return Math.cos(i);
        }
    }

    /** The energy slope x_0 + (x_1 - 3)^2 / 2 + |x|_1, in which no term reads x_2. */
    private record Flat(double slope, IntToDoubleFunction starts) implements ConvexProblem {
        @Override
        public int unknowns() {
            return 3;
        }

        @Override
        public int terms() {
            return 2;
        }

        @Override
        public int[] unknownsOf(int term) {
            return new int[] {term};
        }

        @Override
        public double evaluate(int term, double[] x, double[] gradient, double[][] hessian) {
            gradient[0] = term == 0 ? slope : x[0] - 3;
            hessian[0][0] = term;
            return term == 0 ? slope * x[0] : gradient[0] * gradient[0] / 2;
        }

        @Override
        public double l1(int unknown) {
            return 1;
        }

        @Override
        public double start(int unknown) {
            return starts.applyAsDouble(unknown);
        }
    }

    @BeforeAll
    static void start() {
        context = new JavaSparkContext(LocalSpark.settings());
    }

    @AfterAll
    static void stop() {
        context.stop();
    }

    private static Solution minimise(ConvexProblem problem, String options) {
        Map<String, String> named = new HashMap<>(Map.of("engine", "threads"));
        Arrays.stream(options.split(" ")).map(pair -> pair.split("=")).forEach(pair -> named.put(pair[0], pair[1]));
        return Schwarz.minimise(context, problem, named);
    }

    private static void assertSolves(Ring ring, String options) {
        Solution solution = minimise(ring, options);
        assertTrue(solution.converged(), solution.toString());
        assertEquals(ring.minimum(), solution.objective(), 1e-9 * ring.minimum());
        assertArrayEquals(ring.minimiser(), solution.values(), 2e-4);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "method=auto",
                "subdomains=6",
                "method=plain",
                "method=momentum",
                "method=backtracking",
                "method=unified",
                "method=successive",
                "method=conjugate",
                "method=randomized",
                "method=asynchronous simulate-delays=true",
                "method=unified constraints=split",
                "method=momentum local-steps=gradient"
            })
    void everyMethodFindsAManufacturedMinimumWithL1Weights(String options) {
        assertSolves(new Ring(60, 0.4, Double.POSITIVE_INFINITY), options);
        assertSolves(new Ring(60, 0.4, 0.9), options);
    }

    @Test
    @Tag("slow")
    void l1WeightsHoldOnSparkAndOnALargeProblem() {
        assertSolves(new Ring(60, 0.4, 0.9), "engine=broadcast subdomains=4");
        assertSolves(new Ring(60, 0.4, 0.9), "engine=resident subdomains=4");
        assertSolves(new Ring(10_000, 0.4, 0.9), "method=auto");
    }

    @ParameterizedTest
    @ValueSource(strings = {"method=auto", "subdomains=6", "method=successive", "method=randomized"})
    void weightedUnknownsAreExactlyZero(String options) {
        Ring ring = new Ring(60, 0.4, Double.POSITIVE_INFINITY);
        double[] values = minimise(ring, options).values();
        for (int i = 0; i < values.length; i++) {
            assertTrue(ring.l1(i) == 0 || (ring.exact(i) == 0) == (values[i] == 0), i + ": " + values[i]);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"method=auto", "method=successive"})
    void anL1WeightAloneCanHoldAnUnknown(String options) {
        Solution solution = minimise(new Flat(0.5, i -> 5), options);
        assertTrue(solution.converged(), solution.toString());
        assertArrayEquals(new double[] {0, 2, 0}, solution.values(), 1e-6);
        String message = assertThrows(InputException.class, () -> minimise(new Flat(1.5, i -> 5), options))
                .getMessage();
        assertTrue(message.contains("no minimum"), message);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
    void aBadL1WeightIsNamed(double weight) {
        assertEquals(
                "Unknown 0 has the L1 weight " + weight + ", but it must be finite and at least 0.",
                assertThrows(InputException.class, () -> minimise(new Ring(9, weight, 1), "method=auto"))
                        .getMessage());
    }

    @Test
    void stepsHoldEveryColumnOfTheHistory() {
        Solution solution = minimise(new Ring(60, 0, 2), "method=momentum step=0.125");
        List<Solution.Step> steps = solution.steps();
        assertArrayEquals(
                solution.history(),
                steps.stream().mapToDouble(Solution.Step::objective).toArray());
        for (int k = 1; k < steps.size(); k++) {
            assertEquals(k, steps.get(k).iteration());
            assertEquals(0.125, steps.get(k).step());
            assertEquals(Double.NaN, steps.get(k).lowerBound());
            assertTrue(steps.get(k).seconds() >= steps.get(k - 1).seconds());
        }
        assertTrue(steps.stream().anyMatch(Solution.Step::restarted));
        assertTrue(minimise(new Ring(60, 0, 2), "method=plain").steps().stream().noneMatch(Solution.Step::restarted));
    }

    @Test
    void randomizedDrawsByDefault() {
        Ring ring = new Ring(40, 0.4, 2);
        List<Double> firstEnergies = List.of("method=plain", "method=randomized", "method=randomized seed=1").stream()
                .map(options -> minimise(ring, options).history()[1])
                .toList();
        assertEquals(3, firstEnergies.stream().distinct().count(), firstEnergies.toString());
        assertEquals(1, minimise(ring, "method=auto").summary().get("subdomains"));
    }

    @Test
    @Tag("slow")
    void aCaseOfASweepHasTheHistoryThatItHasAlone() {
        SparkSession spark = SparkSession.builder().sparkContext(context.sc()).getOrCreate();
        Ring ring = new Ring(40, 0.4, 0.9);
        Sweep.Tables tables = Sweep.of(ring)
                .cases(List.of(
                        Map.of("method", "asynchronous", "simulate_delays", true, "max-delay", 2),
                        Map.of("method", "successive", "engine", "broadcast", "overlap", 5),
                        Map.of("method", "peaceman-rachford")))
                .vary("subdomains", 2, 5)
                .run(spark);
        List<Row> runs = tables.runs()
                .select("status", "subdomains", "objective", "error")
                .collectAsList();
        for (int run = 0; run < 4; run++) {
            assertEquals("converged", runs.get(run).getString(0));
            assertEquals(run % 2 == 0 ? 2 : 5, runs.get(run).getLong(1));
            assertEquals(ring.minimum(), runs.get(run).getDouble(2), 1e-9 * ring.minimum());
        }
        assertEquals("failed", runs.get(5).getString(0));
        assertTrue(runs.get(5).getString(3).contains("peaceman-rachford"));
        assertArrayEquals(
                minimise(ring, "method=asynchronous simulate-delays=true max-delay=2 subdomains=5")
                        .history(),
                tables.history().where("run = 2").collectAsList().stream()
                        .mapToDouble(row -> row.<Double>getAs("objective"))
                        .toArray());
        assertEquals(Map.of(), context.getPersistentRDDs());

        Map.of("no option 'grid'", Sweep.of(ring).vary("grid", 8), "cannot be sent", Sweep.of(new Flat(0, i -> 0)))
                .forEach((cause, sweep) -> {
                    String message = assertThrows(InputException.class, () -> sweep.run(spark))
                            .getMessage();
                    assertTrue(message.contains(cause), message);
                });
    }
}
