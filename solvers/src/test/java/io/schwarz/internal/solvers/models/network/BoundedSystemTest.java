package io.schwarz.internal.solvers.models.network;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.graph.Edges;
import io.schwarz.internal.solvers.graph.GraphAssembly;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.models.graph.GraphSystem;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each problem is manufactured from its solution and its multipliers. */
class BoundedSystemTest {

    private static final int SIDE = 30;
    private static final int SIZE = SIDE * SIDE;
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Random random = new Random(1);
    private final double[] x = new double[SIZE];
    private final double[] b = new double[SIZE];
    private final double[] lower = new double[SIZE];
    private final double[] upper = new double[SIZE];
    private final Triplets entries = new Triplets();

    private void addEdge(int i, int j, double weight, double sign) {
        entries.add(i, j, -weight * sign);
        entries.add(i, i, weight);
        entries.add(j, j, weight);
        b[i] += weight * (x[i] - sign * x[j]);
        b[j] += weight * (x[j] - sign * x[i]);
    }

    private Result<double[]> solve(int partitions, double l1, int... known) {
        Workers workers = new Threads(2, false);
        SparseRows rows = entries.toRows(SIZE);
        Edges.Outbox outbox = new Edges.Outbox(partitions);
        for (int i = 0; i < SIZE; i++) {
            outbox.add(i, i, 0);
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                outbox.add(i, rows.columns()[e], rows.values()[e]);
            }
        }
        Map<Integer, Edges> messages = outbox.messages();
        Function<NodeValues, GraphSystem.Values> atHome = values -> new GraphSystem.Values(
                workers.of(IntStream.range(0, partitions)
                        .mapToObj(p -> values.sentHome(partitions).getOrDefault(p, values.at(new int[0])))
                        .toList()),
                values.columns().length);
        long[] keys = LongStream.range(0, SIZE).toArray();
        GraphSystem.Input input = new GraphSystem.Input(
                "A",
                workers.of(IntStream.range(0, partitions)
                        .mapToObj(p -> GraphAssembly.ofEdges(List.of(messages.get(p)), p, partitions))
                        .toList()),
                false,
                atHome.apply(new NodeValues(keys, new double[][] {b, lower, upper})),
                0,
                atHome.apply(new NodeValues(keys, new double[][] {x}).at(known)),
                Long::toString);
        GraphSystem graph = new GraphSystem(workers, input, step -> {});
        Result<BoundedSystem.Answer> result = Driver.quietly(new BoundedSystem(
                        workers, input, graph, 0, l1, Options.read(new OptionValues(Map.of()), 1e-10), step -> {})
                .model());
        NodeValues found = NodeValues.joined(
                graph.parts()
                        .with(result.solution().values(), (part, own) -> NodeValues.of(part.graph(), own))
                        .collect(own -> own),
                1);
        double[] ordered = new double[SIZE];
        IntStream.range(0, SIZE).forEach(k -> ordered[(int) found.keys()[k]] = found.columns()[0][k]);
        return result.with(ordered);
    }

    /** A smooth x is cut off at its bounds. The multipliers go to 0 at the edge of the contact, and a tenth of them are 0 anyway. */
    @ParameterizedTest
    @CsvSource({
        "grid,1,0,0,1",
        "grid,5,0,0,1",
        "grid,5,0.01,0,1",
        "rough,5,0,0,1",
        "rough,1,0.5,0,1e-6",
        "random,4,0.1,0,1e6",
        "signed,4,0.1,0,1",
        "grid,3,0,1e6,1",
        "frustrated,3,0.1,0,1"
    })
    void theSolutionIsWithinItsEstimateAndExactlyOnItsBounds(
            String kind, int partitions, double l1, double level, double unit) {
        double[] forces = new double[SIZE];
        for (int i = 0; i < SIZE; i++) {
            double free = Math.sin(7.0 * (i % SIDE) / SIDE) * Math.cos(5.0 * i / SIZE);
            lower[i] = i % 7 == 0 ? -INFINITY : level - 0.5 * unit;
            upper[i] = i % 11 == 0 ? 1e20 : level + 0.7 * unit;
            x[i] = l1 > 0 && Math.abs(free) < 0.2 ? 0 : Math.max(lower[i], Math.min(upper[i], level + unit * free));
            double multiplier = random.nextInt(10) == 0 ? 0 : 0.01 * (level + unit * free - x[i]);
            forces[i] = l1 > 0 && x[i] == 0 ? l1 * unit * 5 * free : multiplier + l1 * unit * Math.signum(x[i]);
            b[i] = forces[i];
        }
        for (int i = 1; i < SIZE; i++) {
            for (int j : kind.equals("random")
                    ? new int[] {random.nextInt(i), random.nextInt(i)}
                    : new int[] {i % SIDE == 0 ? -1 : i - 1, i - SIDE}) {
                if (j >= 0) {
                    addEdge(
                            i,
                            j,
                            kind.equals("grid") ? 1 : Math.pow(10, 4 * random.nextDouble() - 2),
                            kind.equals("signed") || (kind.equals("frustrated") && random.nextInt(9) == 0) ? -1 : 1);
                }
            }
        }
        Result<double[]> result = solve(partitions, l1 * unit, 0, SIZE / 2);
        assertEquals(Status.CONVERGED, result.status());
        DoubleSummaryStatistics range = Arrays.stream(x).summaryStatistics();
        assertArrayEquals(
                x,
                result.solution(),
                result.solutionError() * (range.getMax() - range.getMin()) + 1e-10 * (level + unit));
        assertTrue(result.solutionError() <= 1e-4);
        for (int i = 0; i < SIZE; i++) {
            assertTrue(lower[i] <= result.solution()[i] && result.solution()[i] <= upper[i]);
            if (l1 == 0 ? Math.abs(forces[i]) > 1e-4 * unit : x[i] == 0 && Math.abs(forces[i]) < 0.99 * l1 * unit) {
                assertEquals(x[i], result.solution()[i]);
            }
        }
    }

    private void addPaths() {
        IntStream.range(2, SIZE - 1).forEach(i -> addEdge(i, i - 2, 1, 1));
        Arrays.fill(upper, INFINITY);
    }

    /** There are two paths, of which one has no known value, and a node without edges. */
    @Test
    void aPieceThatNothingAnchorsStaysAtItsBoundUnlessItIsPushedAway() {
        addPaths();
        x[0] = 3;
        Result<double[]> result = solve(3, 0, 0);
        assertEquals(Status.CONVERGED, result.status());
        assertArrayEquals(
                IntStream.range(0, SIZE).mapToDouble(i -> i % 2 == 0 ? 3 : 0).toArray(), result.solution(), 1e-2);
        b[5] = -1;
        b[SIZE - 1] = -1;
        assertEquals(Status.CONVERGED, solve(3, 0, 0).status());
        b[7] = 2;
        assertTrue(assertThrows(InputException.class, () -> solve(3, 0, 0))
                .getMessage()
                .contains("unbounded"));
        assertEquals(Status.CONVERGED, solve(3, 0.1, 0).status());
    }

    @Test
    void anIndefiniteMatrixIsRefusedEvenIfBoundsWouldHoldIt() {
        addPaths();
        Arrays.fill(b, -1);
        entries.add(10, 13, 50);
        assertTrue(assertThrows(InputException.class, () -> solve(2, 0))
                .getMessage()
                .contains("not positive definite"));
    }
}
