package io.schwarz.internal.job.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.SampleType;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.job.LocalSpark;
import io.schwarz.internal.partitioners.spark.ColourPartitioner;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.models.pde.Equation;
import io.schwarz.internal.solvers.models.pde.PdeProblem;
import io.schwarz.internal.solvers.models.tv.Denoising;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.engine.BroadcastEngine;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.Regions;
import io.schwarz.internal.solvers.schwarz.engine.ResidentEngine;
import io.schwarz.internal.solvers.schwarz.engine.Task;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.OnGraph;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import scala.Tuple2;

/** The RDD in which an open engine keeps its subdomains, as the Spark context shows it. */
class ColourKeyTest {
    private static final int PARTITIONS = 3;
    private static JavaSparkContext context;

    /** A resident strip of the grid or the image is one row of boxes, so it lacks two of the four colours. */
    enum Setup {
        BROADCAST_GRID,
        BROADCAST_MESH,
        BROADCAST_IMAGE,
        RESIDENT_GRID,
        RESIDENT_MESH,
        RESIDENT_IMAGE,
        RESIDENT_REGIONS;

        Engine<? extends LocalSubdomain, ?> open() {
            Workers workers = new SparkWorkers(context);
            Grid grid = new Grid(24, 18, 0);
            Layout boxes = new Layout(List.of(4, 3), 1);
            Layout parts = new Layout(List.of(12), 1);
            if (this == RESIDENT_REGIONS) {
                PdeProblem problem = poisson(grid.toMesh());
                OnGraph.Divisible view = problem.divisible().orElseThrow().get();
                return Regions.engine(workers, problem, view, view.sizes(parts), PARTITIONS);
            }
            Subdomains<?> subdomains = switch (this) {
                case BROADCAST_GRID, RESIDENT_GRID -> poisson(grid).split(boxes);
                case BROADCAST_IMAGE, RESIDENT_IMAGE ->
                    new Denoising(Image.blank(new ImageLayout(24, 18, 1, SampleType.F64)), 0.2, false).split(boxes);
                default -> poisson(grid.toMesh()).split(parts);
            };
            return name().startsWith("BROADCAST")
                    ? new BroadcastEngine<>(workers, subdomains, PARTITIONS)
                    : ResidentEngine.of(workers, subdomains, PARTITIONS);
        }
    }

    private static PdeProblem poisson(Domain domain) {
        OptionValues values = new OptionValues(Map.of("problem", List.of("poisson")));
        return new PdeProblem(domain, Equation.read(values, List.of(), warning -> {}));
    }

    /** Kryo is the stricter serialiser. */
    @BeforeAll
    static void startSpark() {
        context = new JavaSparkContext(
                LocalSpark.settings().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
    }

    @AfterAll
    static void stopSpark() {
        context.stop();
    }

    /** A task's visit to a subdomain, with the identity of the object that it found. */
    private record Visit(int partition, int number, int identity) implements Serializable {}

    private record Visits<L extends LocalSubdomain>() implements Task<L, List<Visit>> {
        @Override
        public List<Visit> emptyTally() {
            return new ArrayList<>();
        }

        @Override
        public void run(L local, Exchange exchange, List<Visit> tally) {
            tally.add(new Visit(TaskContext.getPartitionId(), local.number(), System.identityHashCode(local)));
        }

        @Override
        public void merge(List<Visit> tally, List<Visit> later) {
            tally.addAll(later);
        }
    }

    private static <L extends LocalSubdomain> List<Visit> sweep(Engine<L, ?> engine, int colour) {
        return engine.run(new Visits<>(), colour, List.of()).tally();
    }

    @SuppressWarnings("unchecked") // the context does not know the types of its RDDs
    private static JavaPairRDD<Placement.Key, Object> subdomains() {
        List<JavaRDD<?>> named = context.getPersistentRDDs().values().stream()
                .filter(rdd -> "subdomains".equals(rdd.name()))
                .toList();
        assertEquals(1, named.size());
        return JavaPairRDD.fromJavaRDD((JavaRDD<Tuple2<Placement.Key, Object>>) named.get(0));
    }

    @ParameterizedTest
    @EnumSource
    void eachColourOfAPartitionHasOneKeyWhereThePartitionerSays(Setup setup) {
        try (Engine<? extends LocalSubdomain, ?> engine = setup.open()) {
            int[] colours = engine.splitting().colours();
            List<Visit> all = sweep(engine, Engine.ALL_COLOURS);
            assertEquals(
                    IntStream.range(0, 12).boxed().toList(),
                    all.stream().map(Visit::number).sorted().toList());
            JavaPairRDD<Placement.Key, Object> rdd = subdomains();
            assertEquals(StorageLevel.MEMORY_ONLY(), rdd.getStorageLevel());
            Partitioner partitioner =
                    assertInstanceOf(ColourPartitioner.class, rdd.partitioner().get());
            assertEquals(PARTITIONS, partitioner.numPartitions());
            List<List<Placement.Key>> keys = rdd.keys().glom().collect();
            assertEquals(PARTITIONS, keys.size());
            for (int partition = 0; partition < PARTITIONS; partition++) {
                Set<Integer> seen = new HashSet<>();
                Set<Placement.Key> expected = new HashSet<>();
                int last = -1;
                for (Visit visit : all) {
                    if (visit.partition == partition) {
                        Placement.Key key = new Placement.Key(colours[visit.number], visit.number);
                        assertEquals(partition, partitioner.getPartition(key), key.toString());
                        assertTrue(visit.number > last, "Sums go by rising number.");
                        last = visit.number;
                        if (seen.add(key.colour())) {
                            expected.add(key);
                        }
                    }
                }
                assertEquals(expected, new HashSet<>(keys.get(partition)));
                assertEquals(expected.size(), keys.get(partition).size());
            }
            // Spark looks for a key only in the partition that the partitioner gives.
            assertEquals(1, rdd.lookup(keys.get(PARTITIONS - 1).get(0)).size());
        }
        assertEquals(Map.of(), context.getPersistentRDDs());
    }

    @ParameterizedTest
    @EnumSource
    void aSweepVisitsTheCachedSubdomainsOfItsColourInOneJobOfOneStage(Setup setup) {
        try (Engine<? extends LocalSubdomain, ?> engine = setup.open()) {
            int[] colours = engine.splitting().colours();
            List<Visit> all = sweep(engine, Engine.ALL_COLOURS);
            for (int colour = 0; colour < engine.splitting().colourCount(); colour++) {
                int wanted = colour;
                int jobs = context.sc().dagScheduler().nextJobId().get();
                int stage = nextStage();
                assertEquals(
                        all.stream()
                                .filter(visit -> colours[visit.number] == wanted)
                                .toList(),
                        sweep(engine, colour));
                assertEquals(jobs + 2, context.sc().dagScheduler().nextJobId().get());
                assertEquals(stage + 2, nextStage());
            }
        }
    }

    /** Runs one job of one stage, and returns that stage's number. */
    private static int nextStage() {
        return Jobs.run(
                        context.parallelize(List.of(0), 1),
                        zero -> TaskContext.get().stageId())
                .get(0);
    }

    /** A decommissioned executor sends its cached partitions through the serialiser, as this does. */
    @ParameterizedTest
    @EnumSource(names = {"BROADCAST_IMAGE", "RESIDENT_GRID", "RESIDENT_REGIONS"})
    void aPartitionThatHasMovedIsBuiltAgainOnce(Setup setup) {
        try (Engine<? extends LocalSubdomain, ?> engine = setup.open()) {
            List<Visit> before = sweep(engine, Engine.ALL_COLOURS);
            JavaPairRDD<Placement.Key, Object> rdd = subdomains();
            List<Tuple2<Placement.Key, Object>> sent = rdd.glom().collect().get(1);
            RDDBlockId block = new RDDBlockId(rdd.id(), 1);
            SparkEnv.get().blockManager().removeBlock(block, true);
            assertTrue(SparkEnv.get()
                    .blockManager()
                    .putIterator(block, Jobs.scala(sent.iterator()), StorageLevel.MEMORY_ONLY(), true, rdd.classTag()));
            List<Visit> after = sweep(engine, Engine.ALL_COLOURS);
            assertEquals(
                    before.stream().map(Visit::number).toList(),
                    after.stream().map(Visit::number).toList());
            assertNotEquals(before, after);
            assertEquals(after, sweep(engine, Engine.ALL_COLOURS));
        }
    }
}
