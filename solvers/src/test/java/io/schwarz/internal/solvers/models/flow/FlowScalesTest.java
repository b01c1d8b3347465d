package io.schwarz.internal.solvers.models.flow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A flow is right on every arc, whatever far larger numbers stand beside it. */
class FlowScalesTest {
    private static final double NONE = Double.POSITIVE_INFINITY;

    /** An arc is its tail, head, capacity and cost. */
    private static Network network(double[] supplies, List<double[]> arcs) {
        IntFunction<double[]> column =
                k -> arcs.stream().mapToDouble(arc -> arc[k]).toArray();
        return new Network(
                "n",
                supplies,
                Arrays.stream(column.apply(0)).mapToInt(node -> (int) node).toArray(),
                Arrays.stream(column.apply(1)).mapToInt(node -> (int) node).toArray(),
                new double[arcs.size()],
                column.apply(2),
                column.apply(3),
                new double[arcs.size()]);
    }

    private static double[] flows(Network network) {
        MinimumCostFlow problem = new MinimumCostFlow(network, 0, 2);
        Result<double[]> result = Cases.minimise(problem.problem(), "flow --tolerance 1e-8 --max-iterations 200");
        assertEquals(Status.CONVERGED, result.status());
        return problem.solution(result.solution()).flows();
    }

    /** The cheapest way to give each of the first rows one of the columns in a set, by trying all. */
    private static double cheapest(double[][] costs, int row, int columns) {
        return columns == 0
                ? 0
                : IntStream.range(0, costs.length)
                        .filter(j -> (columns >> j & 1) == 1)
                        .mapToDouble(j -> costs[row][j] + cheapest(costs, row + 1, columns ^ 1 << j))
                        .min()
                        .orElseThrow();
    }

    /** An assignment is fed from a large flow, and has idle limits and forbidden arcs. In odd cases one must be used. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
    void aSmallAssignmentIsCheapestBesideLargeNumbers(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = 7;
        double large = Math.rint(Math.pow(10, random.nextDouble(2, 12)));
        double dear = Math.rint(Math.pow(10, random.nextDouble(6, 14)));
        double[] supplies = new double[2 * n + 2];
        Arrays.fill(supplies, n, 2 * n, -1);
        supplies[2 * n] = large + n;
        supplies[2 * n + 1] = -large;
        double[][] costs = new double[n][n];
        List<double[]> arcs = new ArrayList<>();
        for (int e = 0; e < n * n; e++) {
            boolean forbidden = (e / n != e % n && random.nextBoolean()) || (e < n && seed % 2 == 1);
            costs[e / n][e % n] = forbidden ? dear : random.nextInt(-20, 100);
            arcs.add(
                    new double[] {e / n, n + e % n, new double[] {1, 1e20, NONE}[random.nextInt(3)], costs[e / n][e % n]
                    });
        }
        IntStream.range(0, n).forEach(i -> arcs.add(new double[] {2 * n + 1, i, 1, 2}));
        arcs.add(new double[] {2 * n, 2 * n + 1, 1e20, 3});
        double[] flows = flows(network(supplies, arcs));

        double used = IntStream.range(0, n * n)
                .mapToDouble(e -> arcs.get(e)[3] == dear ? flows[e] : 0)
                .sum();
        double rest = IntStream.range(0, n * n)
                .mapToDouble(e -> arcs.get(e)[3] == dear ? 0 : arcs.get(e)[3] * flows[e])
                .sum();
        assertEquals(seed % 2, used, 1e-8);
        assertEquals(cheapest(costs, 0, (1 << n) - 1) - seed % 2 * dear, rest, 1e-2);
        for (int j = 0; j < n; j++) {
            int column = j;
            assertEquals(
                    1,
                    IntStream.range(0, n)
                            .mapToDouble(i -> flows[i * n + column])
                            .sum(),
                    2e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {20, 2e10, 2.5e10 + 0.1, 7e14})
    void aSmallDemandIsServedOrFoundUnservable(double large) {
        double[] supplies = {large, -large, 5, 0, -5};
        DoubleFunction<Network> withBypass = capacity -> network(
                supplies,
                List.of(
                        new double[] {0, 1, 2 * large, 1},
                        new double[] {2, 3, 3, 1},
                        new double[] {3, 4, 9, 1},
                        new double[] {2, 4, capacity, 7}));
        assertArrayEquals(new double[] {3, 3, 2}, Arrays.copyOfRange(flows(withBypass.apply(9)), 1, 4), 1e-6);
        assertTrue(assertThrows(InputException.class, () -> flows(withBypass.apply(1.999)))
                .getMessage()
                .contains("no feasible flow"));
    }

    @Test
    void decimalSuppliesThatBalanceButForRoundingAreFeasible() {
        double[] flows = flows(network(
                new double[] {2e10 + 0.3, -2e10 - 0.1, -0.2},
                List.of(new double[] {0, 1, NONE, 1}, new double[] {1, 2, 0.2, 1})));
        assertEquals(0.2, flows[1], 1e-9);
    }

    @Test
    void aGainfulCycleWithNoLimitHasNoMinimum() {
        Network network = network(new double[2], List.of(new double[] {0, 1, NONE, -2}, new double[] {1, 0, NONE, 1}));
        assertTrue(assertThrows(InputException.class, () -> flows(network))
                .getMessage()
                .contains("no minimum"));
    }

    /** A circulation is driven by a gain or by a lower bound, and returns by an arc with room. */
    @ParameterizedTest
    @CsvSource({"0, 5, -3", "5, 10, 1", "0, 1e6, -2", "0.25, 0.25, 7"})
    void anArcWithRoomDropsThePriceByItsCost(double lower, double upper, double cost) {
        Network network =
                network(new double[2], List.of(new double[] {0, 1, upper, cost}, new double[] {1, 0, 20 * upper, 1}));
        network.lower()[0] = lower;
        MinimumCostFlow problem = new MinimumCostFlow(network, 0, 2);
        double[] prices = problem.solution(Cases.minimise(problem.problem(), "flow --tolerance 1e-8")
                        .solution())
                .prices();
        assertEquals(1, prices[1] - prices[0], 1e-4);
    }
}
