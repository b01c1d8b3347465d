package io.schwarz.internal.solvers.models.flow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A feasible flow is the cheapest exactly if some prices leave no arc that could gain. */
class CostScalingTest {
    private static final Options OPTIONS = Options.read(new OptionValues(Map.of()), 1e-8);

    private static Result<Flow> solve(Network network) {
        return Driver.quietly(new CostScaling(network).model(OPTIONS));
    }

    /** Two pieces with loops, parallel arcs, lower bounds, negative costs, arcs without a limit and arcs that are priced out. */
    private static Network random(
            long seed, int nodes, ToDoubleFunction<Random> amount, ToDoubleFunction<Random> cost) {
        Random random = new Random(seed);
        int arcs = 4 * nodes;
        Network network = new Network(
                "n",
                new double[nodes],
                new int[arcs],
                new int[arcs],
                new double[arcs],
                new double[arcs],
                new double[arcs],
                new double[arcs]);
        for (int arc = 0; arc < arcs; arc++) {
            network.tails()[arc] = random.nextInt(nodes);
            network.heads()[arc] = 2 * random.nextInt(nodes / 2) + network.tails()[arc] % 2;
            double[] three = Stream.generate(() -> amount.applyAsDouble(random))
                    .limit(3)
                    .mapToDouble(value -> value)
                    .sorted()
                    .toArray();
            network.costs()[arc] = cost.applyAsDouble(random);
            network.lower()[arc] = random.nextInt(3) == 0 ? three[0] : 0;
            network.upper()[arc] =
                    random.nextInt(5) == 0 && network.costs()[arc] > 5 ? Double.POSITIVE_INFINITY : three[2];
            network.supplies()[network.tails()[arc]] += three[1];
            network.supplies()[network.heads()[arc]] -= three[1];
        }
        return network;
    }

    @ParameterizedTest
    @CsvSource({
        "whole,whole",
        "whole,tied",
        "whole,cents",
        "whole,real",
        "whole,wide",
        "huge,whole",
        "eighths,cents",
        "real,real",
        "real,tied"
    })
    void thePricesProveTheFlowAndWholeDataGiveAWholeOne(String amounts, String costs) {
        ToDoubleFunction<Random> amount = random -> switch (amounts) {
            case "whole" -> random.nextInt(10);
            case "huge" -> (double) random.nextLong(100_000_000_000L);
            case "eighths" -> random.nextInt(80) / 8.0;
            default -> 10 * random.nextDouble();
        };
        ToDoubleFunction<Random> cost = random -> switch (costs) {
            case "whole" -> random.nextInt(-5, 30);
            case "tied" -> random.nextInt(2);
            case "cents" -> random.nextInt(-500, 3000) / 100.0;
            case "wide" -> random.nextInt(10) == 0 ? 1e12 : random.nextInt(-5, 30);
            default -> random.nextDouble(-5, 30);
        };
        for (int seed = 0; seed < 30; seed++) {
            Network network = random(seed, 2 + 6 * seed, amount, cost);
            Result<Flow> result = solve(network);
            assertEquals(Status.CONVERGED, result.status(), "seed " + seed);
            double[] flows = result.solution().flows();
            double[] prices = result.solution().prices();
            boolean whole = amounts.matches("whole|huge");
            assertArrayEquals(
                    new double[network.nodes()], Balance.of(network, flows).excess(), whole ? 0 : 1e-8);
            for (int arc = 0; arc < flows.length; arc++) {
                double gain = prices[network.tails()[arc]] - prices[network.heads()[arc]] - network.costs()[arc];
                assertTrue(network.lower()[arc] <= flows[arc] && flows[arc] <= network.upper()[arc]);
                assertTrue(
                        Math.abs(gain) < 1e-9 || flows[arc] == (gain > 0 ? network.upper() : network.lower())[arc],
                        "seed " + seed);
                assertTrue(!whole || flows[arc] == Math.rint(flows[arc]));
            }
        }
    }

    /** Two workers are as good as each other for two jobs. */
    @Test
    void aFlowThatIsSharedInHalvesIsRoundedAtTheSameCost() {
        Network network = new Network(
                "n",
                new double[] {1, 1, -1, -1},
                new int[] {0, 0, 1, 1},
                new int[] {2, 3, 2, 3},
                new double[4],
                new double[] {1, 1, 1, 1},
                new double[] {1, 2, 3, 4},
                new double[4]);
        Result<Flow> whole = solve(new Flow(new double[] {0.5, 0.5, 0.5, 0.5}, new double[4], 0)
                .wholeNeighbours(network)
                .orElseThrow());
        assertEquals(5, whole.objective());
        assertArrayEquals(
                new double[] {0, 0, 1, 1},
                Arrays.stream(whole.solution().flows()).sorted().toArray());
    }

    @Test
    void nothingCirclesOnArcsThatCostNothing() {
        Network network = new Network(
                "n",
                new double[] {3, 0, -3},
                new int[] {0, 1, 1, 2},
                new int[] {1, 0, 2, 1},
                new double[4],
                new double[] {9, 9, 9, 9},
                new double[] {0, 0, 4, 1},
                new double[4]);
        assertArrayEquals(new double[] {3, 0, 3, 0}, solve(network).solution().flows());
    }
}
