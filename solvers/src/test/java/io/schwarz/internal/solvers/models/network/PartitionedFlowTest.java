package io.schwarz.internal.solvers.models.network;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.flow.CostScaling;
import io.schwarz.internal.solvers.models.flow.Flow;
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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The solvers of a network on the driver, which share no arithmetic with this one, give the right answers. */
class PartitionedFlowTest {

    private static final Options OPTIONS = Options.read(new OptionValues(Map.of()), 1e-8);
    private static final int SEEDS = Integer.getInteger("seeds", 4);

    private static Result<Flow> solve(Network network, double power, int partitions) {
        Workers workers = new Threads(2, false);
        long[] ends = new long[2 * network.arcs()];
        Arrays.setAll(ends, k -> 1 + (k % 2 == 0 ? network.tails() : network.heads())[k / 2]);
        ArcRows rows =
                new ArcRows(ends, new double[][] {network.costs(), network.upper(), network.lower(), network.convex()});
        NodeValues supplies = new NodeValues(
                LongStream.rangeClosed(1, network.nodes()).toArray(), new double[][] {network.supplies()});
        int third = network.arcs() / 3;
        HomeNetwork home = new HomeNetwork(
                workers,
                new HomeNetwork.Input(
                        "n",
                        workers.of(List.of(
                                rows.at(IntStream.range(0, third).toArray()),
                                rows.at(IntStream.range(third, network.arcs()).toArray()))),
                        Long::toString,
                        "s",
                        workers.of(IntStream.range(0, partitions)
                                .mapToObj(p -> supplies.sentHome(partitions).getOrDefault(p, supplies.at(new int[0])))
                                .toList()),
                        Long::toString,
                        power));
        Result<PartitionedFlow.Answer> result = Driver.quietly(new PartitionedFlow(
                        home,
                        OPTIONS,
                        small -> CostScaling.ofFeasible(small)
                                .map(scaling -> Driver.quietly(scaling.model(OPTIONS))
                                        .solution()
                                        .flows()),
                        step -> {})
                .model());
        NodeValues found =
                NodeValues.joined(home.byNode(result.solution().prices()).collect(own -> own), 1);
        double[] prices = new double[network.nodes()];
        IntStream.range(0, found.keys().length).forEach(k -> prices[(int) found.keys()[k] - 1] = found.columns()[0][k]);
        return result.with(new Flow(
                home.byRow(result.solution().flows()).collect(own -> own).stream()
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                prices,
                result.solution().violation()));
    }

    /** Two pieces with loops, parallel arcs, lower bounds, fixed arcs, negative costs and arcs without a limit. Some flow is feasible. */
    private static Network random(long seed, int nodes, String shape, String amounts, String costs, double convex) {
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
            int tail = random.nextInt(nodes);
            int head = shape.equals("band")
                    ? Math.floorMod(tail + 2 * random.nextInt(-3, 4), nodes)
                    : 2 * random.nextInt(nodes / 2) + tail % 2;
            double[] three = DoubleStream.generate(() -> switch (amounts) {
                        case "whole" -> random.nextInt(10);
                        case "large" -> random.nextInt(10_000_000);
                        case "sparse" -> random.nextInt(4) == 0 ? random.nextInt(1000) : 0;
                        default -> 10 * random.nextDouble();
                    })
                    .limit(3)
                    .sorted()
                    .toArray();
            network.tails()[arc] = tail;
            network.heads()[arc] = head;
            network.costs()[arc] = switch (costs) {
                case "whole" -> random.nextInt(-5, 30);
                case "tied" -> random.nextInt(2);
                case "zero" -> 0;
                case "wide" -> random.nextInt(10) == 0 ? 1e9 : random.nextInt(1, 30);
                default -> random.nextDouble(-5, 30);
            };
            network.lower()[arc] =
                    random.nextInt(3) == 0 ? three[0] : convex > 0 && random.nextInt(5) == 0 ? -three[0] : 0;
            network.upper()[arc] = random.nextInt(5) == 0 && network.costs()[arc] >= (costs.equals("tied") ? 0 : 6)
                    ? Double.POSITIVE_INFINITY
                    : three[2];
            network.convex()[arc] = random.nextInt(4) == 0 ? 0 : convex * random.nextDouble();
            network.supplies()[tail] += tail == head ? 0 : three[1];
            network.supplies()[head] -= tail == head ? 0 : three[1];
        }
        return network;
    }

    /** Checks the balance, the bounds and the dual value of the prices, and returns the cost. */
    private static double checked(Network network, double power, Result<Flow> result, String label) {
        assertEquals(Status.CONVERGED, result.status(), label);
        double[] flows = result.solution().flows();
        double[] prices = result.solution().prices();
        double[] left = network.supplies().clone();
        double cost = 0;
        for (int arc = 0; arc < flows.length; arc++) {
            assertTrue(network.lower()[arc] <= flows[arc] && flows[arc] <= network.upper()[arc], label);
            left[network.tails()[arc]] -= flows[arc];
            left[network.heads()[arc]] += flows[arc];
            cost += network.costs()[arc] * flows[arc]
                    + network.convex()[arc] * Math.pow(Math.abs(flows[arc]), power) / power;
        }
        assertArrayEquals(new double[left.length], left, 1e-8 * Dense.largest(flows), label);
        assertEquals(cost, result.objective(), 1e-11 * Math.abs(cost), label);
        assertEquals(0, Arrays.stream(prices).min().orElseThrow(), label);
        return cost;
    }

    @ParameterizedTest
    @CsvSource({
        "mixed,whole,whole",
        "band,whole,whole",
        "mixed,whole,tied",
        "band,whole,tied",
        "mixed,whole,zero",
        "mixed,whole,real",
        "mixed,whole,wide",
        "band,large,whole",
        "mixed,sparse,whole",
        "band,sparse,real",
        "mixed,real,real",
        "band,real,tied"
    })
    void aLinearFlowCostsWhatCostScalingFindsAndWholeDataGiveAWholeOne(String shape, String amounts, String costs) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Network network = random(seed, 2 + 20 * seed * seed, shape, amounts, costs, 0);
            Result<Flow> result = solve(network, 2, 1 + 3 * ((seed + 1) % 3));
            double least =
                    Driver.quietly(new CostScaling(network).model(OPTIONS)).objective();
            assertEquals(
                    least, checked(network, 2, result, "seed " + seed), 1e-8 * Math.abs(least) + 1e-10, "seed " + seed);
            assertTrue(result.lowerBound() <= least + 1e-10);
            assertTrue(amounts.equals("real")
                    || Arrays.stream(result.solution().flows()).allMatch(flow -> flow == Math.rint(flow)));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "mixed,whole,2,1",
        "band,real,2,1e-3",
        "band,sparse,2,10",
        "mixed,real,1.5,1",
        "band,whole,1.2,5",
        "mixed,real,3,1",
        "band,sparse,4,1e-3",
        "band,whole,6,1e-3"
    })
    void aConvexFlowHasPricesThatProveIt(String shape, String amounts, double power, double convex) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Network network = random(seed, 2 + 20 * seed * seed, shape, amounts, "real", convex);
            Result<Flow> result = solve(network, power, 1 + 3 * ((seed + 1) % 3));
            double cost = checked(network, power, result, "seed " + seed);
            double[] prices = result.solution().prices();
            double most = 2 * Dense.largest(result.solution().flows());
            double dual = Dense.dot(prices, network.supplies(), prices.length);
            for (int arc = 0; arc < network.arcs(); arc++) {
                double gain = prices[network.tails()[arc]] - prices[network.heads()[arc]] - network.costs()[arc];
                double free = Math.copySign(Math.pow(Math.abs(gain) / network.convex()[arc], 1 / (power - 1)), gain);
                double x = Math.max(
                        network.lower()[arc], Math.min(Math.min(most, network.upper()[arc]), gain == 0 ? 0 : free));
                dual += network.convex()[arc] * Math.pow(Math.abs(x), power) / power - gain * x;
            }
            assertEquals(cost, dual, 2e-8 * Math.abs(cost) + 1e-9, "seed " + seed);
        }
    }

    @ParameterizedTest
    @CsvSource({"mixed,0,1", "band,0,4", "band,1,4", "mixed,1,1"})
    void aNetworkWithNoMinimumIsRefused(String shape, double convex, int partitions) {
        for (int seed = 1; seed < SEEDS; seed++) {
            Network pieces = random(seed, 60 * seed, shape, "whole", "whole", convex);
            pieces.supplies()[0] += 1;
            assertRefused("exceed the demands by 1.", pieces, partitions);
            pieces.supplies()[1] -= 1;
            assertRefused("no feasible flow: at least 1 cannot", pieces, partitions);
            Network narrow = random(seed, 60 * seed, shape, "whole", "whole", convex);
            Arrays.setAll(narrow.upper(), arc -> Math.min(9, narrow.upper()[arc]));
            narrow.supplies()[0] += 200;
            narrow.supplies()[30] -= 200;
            assertRefused("no feasible flow", narrow, partitions);
            Network cycle = random(seed, 60 * seed, shape, "whole", "whole", convex);

            int arc = IntStream.range(0, cycle.arcs())
                    .filter(k -> cycle.tails()[k] == cycle.heads()[k]
                            || (cycle.lower()[k] == 0
                                    && IntStream.range(0, cycle.arcs())
                                            .anyMatch(j -> cycle.tails()[j] == cycle.heads()[k]
                                                    && cycle.heads()[j] == cycle.tails()[k])))
                    .findFirst()
                    .orElseThrow();
            for (int k = 0; k < cycle.arcs(); k++) {
                if (k == arc || (cycle.tails()[k] == cycle.heads()[arc] && cycle.heads()[k] == cycle.tails()[arc])) {
                    cycle.costs()[k] = -1;
                    cycle.convex()[k] = 0;
                    cycle.upper()[k] = Double.POSITIVE_INFINITY;
                }
            }
            assertRefused("cycle of negative cost", cycle, partitions);
        }
    }

    private static void assertRefused(String words, Network network, int partitions) {
        String message = assertThrows(InputException.class, () -> solve(network, 2, partitions), words)
                .getMessage();
        assertTrue(message.contains(words), message);
    }
}
