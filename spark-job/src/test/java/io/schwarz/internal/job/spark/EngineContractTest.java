package io.schwarz.internal.job.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.driver.MethodName;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.ThreadsEngine;
import io.schwarz.internal.solvers.pde.Equation;
import io.schwarz.internal.solvers.pde.PdeProblem;
import io.schwarz.internal.solvers.problem.LocalSteps;
import io.schwarz.internal.solvers.problem.Splitting;
import io.schwarz.internal.solvers.space.Subspaces;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every engine promises. The reference is one thread, which runs the subdomains in their order. */
class EngineContractTest {
    private static JavaSparkContext context;

    enum Kind {
        THREADS,
        BROADCAST;

        Engine<double[]> on(Splitting splitting) {
            return this == THREADS ? new ThreadsEngine(splitting, 3) : new BroadcastEngine(context, splitting, 3);
        }
    }

    /** Kryo is the stricter serialiser, and the tests of the command line use the other. */
    @BeforeAll
    static void startSpark() {
        context = new JavaSparkContext(new SparkConf()
                .setMaster("local[2]")
                .setAppName("contract")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.broadcast.blockSize", "64k")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
    }

    @AfterAll
    static void stopSpark() {
        context.stop();
    }

    private static OptionValues values(String... pairs) {
        Map<String, List<String>> values = new HashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            values.put(pairs[i], List.of(pairs[i + 1]));
        }
        return new OptionValues(values);
    }

    private static Splitting splitting(boolean mesh) {
        Grid grid = new Grid(18, 15, 0);
        OptionValues values =
                mesh ? values("problem", "poisson", "source", "9", "upper", "0.4") : values("problem", "s-laplace");
        return new PdeProblem(mesh ? grid.toMesh() : grid, Equation.read(values, warning -> {}))
                .split(new Layout(List.of(9), 1));
    }

    private static Result<double[]> run(Engine<double[]> engine, MethodName method, int iterations) {
        OptionValues values = values(
                "method", method.toString(), "local-steps", "2", "tolerance", "0", "max-iterations", "" + iterations);
        return Driver.minimise(engine, Options.read(values, 0), row -> {}, 0);
    }

    @ParameterizedTest
    @EnumSource
    void everyMethodAgreesWithOneThreadIterateByIterate(Kind kind) {
        for (Splitting splitting : List.of(splitting(false), splitting(true))) {
            try (Engine<double[]> engine = kind.on(splitting);
                    Engine<double[]> reference = new ThreadsEngine(splitting, 1)) {
                for (MethodName method : EnumSet.range(MethodName.AUTO, MethodName.RANDOMIZED)) {
                    Result<double[]> expected = run(reference, method, 4);
                    Result<double[]> actual = run(engine, method, 4);
                    assertArrayEquals(expected.solution(), actual.solution(), 1e-10, method.toString());
                    for (int k = 0; k <= 4; k++) {
                        assertEquals(
                                expected.history().get(k).objective(),
                                actual.history().get(k).objective(),
                                1e-12,
                                method + " " + k);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRerunGivesTheSameBitsWhateverIsCached(Kind kind) {
        Splitting splitting = splitting(true);
        try (Engine<double[]> engine = kind.on(splitting);
                Engine<double[]> fresh = new ThreadsEngine(splitting, 3)) {
            run(engine, MethodName.PLAIN, 1);
            assertArrayEquals(
                    run(fresh, MethodName.AUTO, 4).solution(),
                    run(engine, MethodName.AUTO, 4).solution());
        }
    }

    @ParameterizedTest
    @EnumSource
    void theColoursAddUpToTheWholeAndTheInputIsLeftAlone(Kind kind) {
        try (Engine<double[]> engine = kind.on(splitting(false))) {
            Subspaces<double[]> space = new Subspaces<>(engine, 1, LocalSteps.EXACT);
            double[] u = space.vectors().start();
            double[] rest = space.local(u, Engine.ALL_COLOURS).sum();
            assertTrue(space.vectors().dot(rest, rest) > 0);
            for (int colour = 0; colour < space.colours(); colour++) {
                rest = space.vectors().minus(rest, space.local(u, colour).sum());
            }
            assertArrayEquals(new double[u.length], rest, 1e-15);
            assertArrayEquals(space.vectors().start(), u);
        }
        assertEquals(Map.of(), context.getPersistentRDDs());
    }
}
