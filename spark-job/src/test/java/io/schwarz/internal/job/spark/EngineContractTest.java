package io.schwarz.internal.job.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.SampleType;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.job.LocalSpark;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.models.pde.Equation;
import io.schwarz.internal.solvers.models.pde.PdeProblem;
import io.schwarz.internal.solvers.models.tv.Denoising;
import io.schwarz.internal.solvers.models.tv.Tile;
import io.schwarz.internal.solvers.models.tv.TileSpace;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.correction.Subspaces;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.engine.BroadcastEngine;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.Regions;
import io.schwarz.internal.solvers.schwarz.engine.ResidentEngine;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.model.SubdomainModel;
import io.schwarz.internal.solvers.schwarz.problem.LocalSolver;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.OnGraph;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every engine promises. The reference is one thread, which runs the subdomains in their order. */
class EngineContractTest {
    private static JavaSparkContext context;

    enum Kind {
        THREADS,
        BROADCAST,
        RESIDENT;

        <L extends LocalSubdomain> Engine<L, ?> on(Subdomains<L> splitting) {
            return switch (this) {
                case THREADS -> new BroadcastEngine<>(new Threads(2), splitting, 3);
                case BROADCAST -> new BroadcastEngine<>(new SparkWorkers(context), splitting, 3);
                case RESIDENT -> ResidentEngine.of(new SparkWorkers(context), splitting, 3);
            };
        }
    }

    /** Kryo is the stricter serialiser, and the tests of the command line use the other. */
    @BeforeAll
    static void startSpark() {
        context = new JavaSparkContext(
                LocalSpark.settings().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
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

    private static Subdomains<SmoothSubdomain> splitting(boolean mesh) {
        Grid grid = new Grid(18, 15, 0);
        OptionValues values =
                mesh ? values("problem", "poisson", "source", "9", "upper", "0.4") : values("problem", "s-laplace");
        return new PdeProblem(mesh ? grid.toMesh() : grid, Equation.read(values, List.of(), warning -> {}))
                .split(new Layout(List.of(9), 1));
    }

    private static Denoising image() {
        Image image = Image.blank(new ImageLayout(20, 17, 1, SampleType.F64));
        double[] noise = new Random(1).doubles(20 * 17).toArray();
        IntStream.range(0, 17).forEach(y -> image.write(y, 0, noise, 20 * y));
        return new Denoising(image, 0.2, false);
    }

    private static Options options(MethodName method, int iterations) {
        return Options.read(
                values(
                        "method",
                        method.toString(),
                        "local-steps",
                        "2",
                        "tolerance",
                        "0",
                        "max-iterations",
                        "" + iterations),
                0);
    }

    private static Result<double[]> run(Engine<SmoothSubdomain, ?> engine, MethodName method, int iterations) {
        return new Driver(row -> {}, 0).minimise(gathered(engine, options(method, iterations)));
    }

    private static <V> Result<double[]> denoise(Engine<Tile, V> engine, MethodName method) {
        Result<V> result = new Driver(row -> {}, 0).minimise(new TileSpace<>(image(), engine, options(method, 3)));
        return result.with(new BlockVectors<>(engine).toArray(result.solution()));
    }

    @Tag("slow")
    @ParameterizedTest
    @EnumSource
    void everyMethodAgreesWithOneThreadIterateByIterate(Kind kind) {
        compare(kind, splitting(false), (engine, method) -> run(engine, method, 3));
        compare(kind, splitting(true), (engine, method) -> run(engine, method, 3));
        compare(kind, image().split(new Layout(List.of(2, 3), 2)), EngineContractTest::denoise);
    }

    private static <L extends LocalSubdomain> void compare(
            Kind kind, Subdomains<L> subdomains, BiFunction<Engine<L, ?>, MethodName, Result<double[]>> run) {
        try (Engine<L, ?> engine = kind.on(subdomains);
                Engine<L, ?> reference = new BroadcastEngine<>(new Threads(2), subdomains, 1)) {
            for (MethodName method : EnumSet.range(MethodName.AUTO, MethodName.RANDOMIZED)) {
                Result<double[]> expected = run.apply(reference, method);
                Result<double[]> actual = run.apply(engine, method);
                assertArrayEquals(expected.solution(), actual.solution(), 1e-10, method.toString());
                for (int k = 0; k <= 3; k++) {
                    assertEquals(
                            expected.history().get(k).objective(),
                            actual.history().get(k).objective(),
                            1e-11,
                            method + " " + k);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    @Tag("slow")
    void aRerunGivesTheSameBitsWhateverIsCached(Kind kind) {
        Subdomains<SmoothSubdomain> splitting = splitting(true);
        try (Engine<SmoothSubdomain, ?> engine = kind.on(splitting);
                Engine<SmoothSubdomain, ?> fresh = kind.on(splitting)) {
            run(engine, MethodName.PLAIN, 1);
            assertArrayEquals(
                    run(fresh, MethodName.AUTO, 4).solution(),
                    run(engine, MethodName.AUTO, 4).solution());
        }
    }

    @ParameterizedTest
    @EnumSource
    void theColoursAddUpToTheWholeAndTheInputIsLeftAlone(Kind kind) {
        try (Engine<SmoothSubdomain, ?> engine = kind.on(splitting(false))) {
            addColours(engine);
        }
        assertEquals(Map.of(), context.getPersistentRDDs());
    }

    private static <V> void addColours(Engine<SmoothSubdomain, V> engine) {
        Subspaces<V> space = new Subspaces<>(engine, 1, new LocalSolver(LocalSteps.EXACT, 1, true));
        BlockVectors<V> vectors = space.vectors();
        V u = vectors.start();
        V rest = space.local(u, Engine.ALL_COLOURS).sum();
        assertTrue(vectors.dot(rest, rest) > 0);
        for (int colour = 0; colour < space.colours(); colour++) {
            rest = vectors.minus(rest, space.local(u, colour).sum());
        }
        assertArrayEquals(new double[engine.splitting().problem().size()], vectors.toArray(rest), 1e-15);
        assertArrayEquals(vectors.toArray(vectors.start()), vectors.toArray(u));
    }

    private static Engine<SmoothSubdomain, ?> regions(Workers workers, SmoothProblem problem, int count) {
        OnGraph.Divisible view = problem.divisible().orElseThrow().get();
        return Regions.engine(workers, problem, view, view.sizes(new Layout(List.of(48), 3)), count);
    }

    private static Result<double[]> converge(Engine<SmoothSubdomain, ?> engine) {
        try (engine) {
            return new Driver(row -> {}, 0).minimise(gathered(engine, Options.read(values(), 1e-12)));
        }
    }

    /** The rough coefficient calls for the full check of the solution, and the rims are large enough for an exchange. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"coefficient exp(9*x*y)", "upper 0.4"})
    void regionsThatAreSetUpApartFindTheSolutionOfTheWhole(String option) {
        SmoothProblem problem = rough(option);
        Result<double[]> whole = converge(new BroadcastEngine<>(new Threads(2), problem.split(Layout.AUTOMATIC), 2));
        Result<double[]> apart = converge(regions(new Threads(2), problem, 24));
        assertEquals(Status.CONVERGED, apart.status());
        assertEquals(whole.objective(), apart.objective(), 1e-10 * Math.abs(whole.objective()));
        assertArrayEquals(
                whole.solution(),
                apart.solution(),
                2e-5 * Arrays.stream(whole.solution()).max().orElseThrow());
    }

    private static SmoothProblem rough(String option) {
        OptionValues values = values("problem", "poisson", "source", "9", option.split(" ")[0], option.split(" ")[1]);
        return new PdeProblem(new Grid(150, 150, 0).toMesh(), Equation.read(values, List.of(), warning -> {}));
    }

    @Test
    @Tag("slow")
    void regionsGiveTheSameBitsOnSparkAsOnThreads() {
        SmoothProblem problem = rough("coefficient exp(9*x*y)");
        assertArrayEquals(
                converge(regions(new Threads(2), problem, 24)).solution(),
                converge(regions(new SparkWorkers(context), problem, 24)).solution());
        assertEquals(Map.of(), context.getPersistentRDDs());
    }

    private static <V> Model<?, double[]> gathered(Engine<SmoothSubdomain, V> engine, Options options) {
        return SubdomainModel.of(engine, options, end -> end.with(new BlockVectors<>(engine).toArray(end.solution())));
    }
}
