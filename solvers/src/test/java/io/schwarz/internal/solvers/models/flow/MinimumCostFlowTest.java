package io.schwarz.internal.solvers.models.flow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MinimumCostFlowTest {
    private static final int NODES = 40;
    private static final int ARCS = 160;

    /** Two separate pieces with loops, parallel arcs, lower bounds and negative costs, around a flow that is feasible. */
    private static Network random(Random random, double unit) {
        Network network = new Network(
                "n",
                new double[NODES],
                new int[ARCS],
                new int[ARCS],
                new double[ARCS],
                new double[ARCS],
                new double[ARCS],
                DoubleStream.generate(() -> Double.NaN).limit(ARCS).toArray());
        for (int arc = 0; arc < ARCS; arc++) {
            network.tails()[arc] = random.nextInt(NODES);
            network.heads()[arc] = 2 * random.nextInt(NODES / 2) + network.tails()[arc] % 2;
            double flow = unit * random.nextInt(8);
            network.lower()[arc] = Math.max(0, flow - unit * random.nextInt(12));
            network.upper()[arc] = flow + unit * random.nextInt(8);
            network.costs()[arc] = random.nextInt(-5, 30);
            network.supplies()[network.tails()[arc]] += flow;
            network.supplies()[network.heads()[arc]] -= flow;
        }
        return network;
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "0, 2, 1, 1, auto",
        "0, 2, 1, 4, auto",
        "0, 2, 1e9, 1, auto",
        "1, 2, 1, 1, auto",
        "1, 2, 1, 4, plain",
        "0.5, 3, 1, 1, auto",
        "1, 6, 1, 1, auto",
        "2, 1.5, 1, 3, auto",
        "0, 2, 1, 8, unified",
        "0, 2, 1, 8, randomized"
    })
    void theFlowIsFeasibleAndThePricesProveItCheapest(
            double convex, double power, double unit, int subdomains, String method) {
        for (int seed = 0; seed < 4; seed++) {
            Network network = random(new Random(seed), unit);
            MinimumCostFlow problem = new MinimumCostFlow(network, convex, power);
            Result<double[]> result = Cases.minimise(
                    problem.problem(), "flow --tolerance 1e-9 --subdomains " + subdomains + " --method " + method);
            assertEquals(Status.CONVERGED, result.status());
            double[] flows = problem.solution(result.solution()).flows();
            double[] prices = problem.solution(result.solution()).prices();
            double[] left = network.supplies().clone();
            double cost = 0;
            for (int arc = 0; arc < ARCS; arc++) {
                double x = flows[arc];
                left[network.tails()[arc]] -= x;
                left[network.heads()[arc]] += x;
                cost += network.costs()[arc] * x + convex * Math.pow(x, power) / power;
                double gain = prices[network.tails()[arc]]
                        - prices[network.heads()[arc]]
                        - network.costs()[arc]
                        - convex * Math.pow(x, power - 1);
                assertTrue(network.lower()[arc] <= x && x <= network.upper()[arc]);
                assertEquals(0, gain * ((gain > 0 ? network.upper() : network.lower())[arc] - x) / unit, 1e-2);
            }
            assertArrayEquals(new double[NODES], left, 1e-7 * unit);
            assertEquals(cost, result.objective(), 1e-12 * cost);
            assertEquals(cost, result.lowerBound(), 1e-9 * cost);
        }
    }
}
