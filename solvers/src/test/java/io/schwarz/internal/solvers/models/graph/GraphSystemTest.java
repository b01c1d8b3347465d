package io.schwarz.internal.solvers.models.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.graph.Edges;
import io.schwarz.internal.solvers.graph.GraphAssembly;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each system is manufactured from its solution. */
class GraphSystemTest {
    private static final int SIZE = 3600;

    private static int[] neighbours(String kind, int node, Random random) {
        return switch (kind) {
            case "grid" ->
                node < 60
                        ? new int[] {node - 1}
                        : node % 60 == 0 ? new int[] {node - 60} : new int[] {node - 1, node - 60};
            case "hubs" ->
                random.doubles(3)
                        .mapToInt(draw -> (int) (Math.pow(draw, 4) * node))
                        .toArray();
            case "star" -> new int[] {0};
            case "path" -> new int[] {node - 1};
            case "cliques" ->
                IntStream.concat(
                                IntStream.range(node - node % 40, node),
                                IntStream.of(0).limit(node % 40 == 0 ? 1 : 0))
                        .toArray();
            default -> new int[] {random.nextInt(node), random.nextInt(node)};
        };
    }

    /** With {@code signed}, every other unknown has its sign flipped, as in the normal equations of two factors. */
    @ParameterizedTest
    @CsvSource({
        "grid,1,0,false",
        "grid,16,0,false",
        "grid,16,1e8,false",
        "grid,1,1e8,false",
        "hubs,1,0,false",
        "hubs,16,0,true",
        "star,7,0,false",
        "path,7,0,false",
        "cliques,1,0,false",
        "cliques,5,0,false",
        "random,16,0,false",
        "random,1,0,true"
    })
    void everyGraphConvergesAndTheErrorIsWithinItsEstimate(String kind, int partitions, double level, boolean signed) {
        Random random = new Random(partitions);
        double[] x = random.doubles(SIZE).map(value -> level + value).toArray();
        double[] sign = IntStream.range(0, SIZE)
                .mapToDouble(i -> signed && i % 2 == 1 ? -1 : 1)
                .toArray();
        double[] b = new double[SIZE];
        Edges.Outbox outbox = new Edges.Outbox(partitions);
        for (int i = 1; i < SIZE; i++) {
            for (int j : neighbours(kind, i, random)) {
                double weight = Math.pow(10, 4 * random.nextDouble() - 2);
                outbox.add(i, j, -weight * sign[i] * sign[j]);
                outbox.add(i, i, weight);
                outbox.add(j, j, weight);
                b[i] += sign[i] * weight * (x[i] - x[j]);
                b[j] += sign[j] * weight * (x[j] - x[i]);
            }
        }
        Arrays.setAll(x, i -> sign[i] * x[i]);
        Workers workers = new Threads(2);
        Map<Integer, Edges> messages = outbox.messages();
        Parts<GraphPart> graph = workers.of(IntStream.range(0, partitions)
                .mapToObj(p -> GraphAssembly.ofEdges(List.of(messages.get(p)), p, partitions))
                .toList());
        Function<NodeValues, GraphSystem.Values> atHome = values -> new GraphSystem.Values(
                workers.of(IntStream.range(0, partitions)
                        .mapToObj(p -> values.sentHome(partitions).getOrDefault(p, values.at(new int[0])))
                        .toList()),
                1);
        long[] keys = LongStream.range(0, SIZE).toArray();
        GraphSystem system = new GraphSystem(
                workers,
                new GraphSystem.Input(
                        "A",
                        graph,
                        !signed,
                        atHome.apply(new NodeValues(keys, new double[][] {b})),
                        0,
                        atHome.apply(new NodeValues(keys, new double[][] {x}).at(new int[] {5, 1234, 3001})),
                        Long::toString),
                step -> {});
        assertTrue(system.isLaplacian());
        Result<GraphSystem.Answer> result = new Driver(row -> {}, 0)
                .minimise(system.model(
                        Options.read(new OptionValues(Map.of()), 1e-10), warning -> assertEquals("", warning)));
        assertEquals(Status.CONVERGED, result.status());
        assertTrue(result.history().size() <= 60, result.history().size() + " iterations");
        NodeValues found = NodeValues.joined(result.solution().values().collect(own -> own), 1);
        assertEquals(SIZE, found.keys().length);
        double error = IntStream.range(0, SIZE)
                .mapToDouble(k -> Math.abs(found.columns()[0][k] - x[(int) found.keys()[k]]))
                .max()
                .orElseThrow();
        assertTrue(
                error <= (signed ? 2 : 1) * result.solutionError() + 4 * Math.ulp(level + 1),
                error + " against " + result.solutionError());
        assertTrue(result.solutionError() <= 1e-4);
    }
}
