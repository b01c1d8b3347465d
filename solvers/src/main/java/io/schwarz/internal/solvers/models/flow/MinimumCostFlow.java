package io.schwarz.internal.solvers.models.flow;

import io.schwarz.internal.datasets.collect.UnionFind;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.sparse.ConjugateTerms;
import io.schwarz.internal.solvers.models.sparse.Quadratic;
import io.schwarz.internal.solvers.models.sparse.SparseProblem;
import io.schwarz.internal.solvers.schwarz.certificate.GapCertificate;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimum-cost flow, solved in its dual variables, the prices of the nodes. Each arc's flow is a function of the drop
 * in price along it, so the bounds always hold, and the gradient is the nodes' imbalance. A cost that is not strongly
 * convex gets a proximal term, and each round moves its centres to the flows. Its weight falls while the rounds are
 * quick.
 *
 * <p>Each round also adds the prices to a base, and the unknowns are the changes from that base. An arc's offset is its
 * drop in the base less its cost, so that a cheap arc keeps its digits among prices of 1e12.
 */
public final class MinimumCostFlow implements OuterLoop {
    /** The iterations after which a round is given up for one with a larger proximal weight, which is smoother. */
    private static final int PATIENCE = 16;

    /** An arc whose convex part is less than this share of a typical cost needs a proximal term. */
    private static final double WEAKLY_CONVEX = 1e-3;

    /** The first proximal weight, as a share of a typical cost over a typical flow. */
    private static final double FIRST_PROXIMAL = 0.1;

    private final Network network;
    private final int[] components; // the first node of each node's connected component
    private final FlowScales scales;
    private final ConjugateTerms arcs;
    private final boolean regularised;
    private final SparseProblem problem;

    /** The cost of a flow x is cost x + convex |x|^power / power. Refuses a network that has no feasible flow. */
    public MinimumCostFlow(Network network, double convex, double power) {
        this.network = network;
        FlowFeasibility.require(network);
        Triplets incidence = new Triplets();
        UnionFind joined = new UnionFind(network.nodes());
        for (int arc = 0; arc < network.arcs(); arc++) {
            joined.join(network.tails()[arc], network.heads()[arc]);
            incidence.add(arc, network.tails()[arc], 1);
            incidence.add(arc, network.heads()[arc], -1);
        }
        components = IntStream.range(0, network.nodes()).map(joined::find).toArray();
        double[] factors = Arrays.stream(network.convex())
                .map(own -> Double.isNaN(own) ? convex : own)
                .toArray();
        scales = FlowScales.of(network, factors, power);
        arcs = new ConjugateTerms(
                incidence.toRows(network.arcs()).withoutZeros(),
                new double[network.arcs()],
                factors,
                power,
                Arrays.stream(network.lower())
                        .map(bound -> Math.max(bound, -scales.mostFlow()))
                        .toArray(),
                Arrays.stream(network.upper())
                        .map(bound -> Math.min(bound, scales.mostFlow()))
                        .toArray());
        regularised = power != 2
                || Arrays.stream(factors).anyMatch(factor -> factor * scales.flow() < WEAKLY_CONVEX * scales.cost());
        Quadratic supplies = Quadratic.linear(network.supplies());
        double[] offsets = Arrays.stream(network.costs()).map(cost -> -cost).toArray();
        problem = regularised
                ? new SparseProblem(
                        supplies, arcs, FIRST_PROXIMAL * scales.cost() / scales.flow(), offsets, scales.flow(), this)
                : new SparseProblem(supplies, arcs.withCosts(network.costs()), 0, new double[0], scales.flow(), this);
    }

    public SmoothProblem problem() {
        return problem;
    }

    /** The drop in price along an arc, less its linear cost. */
    private double reducedPrice(double[] u, int arc) {
        return arcs.forms().times(arc, u)
                + (problem.hasOffsets() ? u[problem.offsetEntry(arc)] : -network.costs()[arc]);
    }

    private double centre(double[] u, int arc) {
        return u[network.nodes() + arc];
    }

    private int baseEntry(int node) {
        return problem.offsetEntry(network.arcs()) + node;
    }

    private double price(double[] u, int node) {
        return u[node] + (problem.hasOffsets() ? u[baseEntry(node)] : 0);
    }

    private double[] rawFlows(double[] u) {
        double proximal = u[problem.proximalEntry()];
        double[] flows = new double[arcs.count()];
        Arrays.setAll(flows, arc -> arcs.at(arc, reducedPrice(u, arc), centre(u, arc), proximal) + 0.0);
        return flows;
    }

    /** The solution for which a vector stands. */
    public Flow solution(double[] u) {
        double[] flows = rawFlows(u);
        return new Flow(
                flows, prices(u), Balance.restored(network, flows, scales).violation(scales));
    }

    /** The price of each node, from which flow runs downhill. The least in each connected component is 0. */
    private double[] prices(double[] u) {

        double[] least = IntStream.range(0, network.nodes())
                .mapToDouble(node -> price(u, node))
                .toArray();
        IntStream.range(0, least.length)
                .forEach(node -> least[components[node]] = Math.min(least[components[node]], price(u, node)));
        return IntStream.range(0, least.length)
                .mapToDouble(node -> price(u, node) - least[components[node]])
                .toArray();
    }

    /** The bound is the dual value at the prices, without the proximal terms. */
    @Override
    public Assessment assess(double[] u, double tolerance) {
        double[] flows = rawFlows(u);
        Balance balance = Balance.restored(network, flows, scales);
        // Removing an imbalance changes the cost by about the differences in price.
        double imbalanceCost = 0;
        for (int node = 0; node < network.nodes(); node++) {
            imbalanceCost -= balance.excess()[node] * (price(u, node) - price(u, components[node]));
        }
        double gap = imbalanceCost;
        CompensatedSum cost = new CompensatedSum();
        boolean settled = true;
        for (int arc = 0; arc < flows.length; arc++) {
            double reducedPrice = reducedPrice(u, arc);
            double free = arcs.at(arc, reducedPrice, flows[arc], 0);
            cost.add(network.costs()[arc] * flows[arc] + arcs.cost(arc, flows[arc]));
            gap += reducedPrice * (free - flows[arc]) - (arcs.cost(arc, free) - arcs.cost(arc, flows[arc]));
            settled = settled && isSettled(arc, flows[arc], free, u, balance, Math.sqrt(tolerance));
        }
        double bound = cost.value() - gap;
        return new Assessment(
                cost.value(),
                bound - GapCertificate.ROUNDING * Math.abs(bound),
                Math.abs(imbalanceCost),
                balance.violation(scales),
                balance.worst(size -> Math.sqrt(Math.max(size, scales.leastFlow()) * scales.flow())),
                settled);
    }

    /**
     * Whether an arc's flow is near the one that the prices imply, on the scale of its smaller node; or else whether
     * its marginal cost is near the drop in price, on the scale of its own cost.
     */
    private boolean isSettled(int arc, double flow, double free, double[] u, Balance balance, double share) {
        int tail = network.tails()[arc];
        int head = network.heads()[arc];
        double size = Math.max(scales.leastFlow(), Math.min(balance.sizes()[tail], balance.sizes()[head]));
        if (Math.abs(free - flow) <= share * size) {
            return true;
        }
        double convexSlope = arcs.convex()[arc] * Math.copySign(Math.pow(Math.abs(flow), arcs.power() - 1), flow);
        double own = Math.abs(network.costs()[arc]) + Math.abs(convexSlope);
        double rounding = 4 * Math.ulp(Math.abs(u[tail]) + Math.abs(u[head]));
        return Math.abs(reducedPrice(u, arc) - convexSlope) <= share * (own > 0 ? own : scales.leastCost()) + rounding;
    }

    @Override
    public double @Nullable [] next(double[] u, int age) {
        if (!regularised) {
            return null;
        }
        double[] flows = rawFlows(u);
        double moved = IntStream.range(0, flows.length)
                .mapToDouble(arc -> Math.abs(flows[arc] - centre(u, arc)))
                .max()
                .orElse(0);
        double scale = Math.max(scales.flow(), Dense.largest(flows));
        double imbalance = Balance.of(network, flows).worst(size -> 1);
        boolean solved = imbalance <= Math.max(0.5 * moved, 1e-11 * scale);
        double proximal = u[problem.proximalEntry()];
        double greatest = scales.cost() / scales.flow();
        if (!solved && (age < PATIENCE || proximal >= greatest)) {
            return null;
        }
        double[] next = rebased(u);
        System.arraycopy(flows, 0, next, network.nodes(), flows.length);
        // A smaller weight would turn the rounding of the next round's prices into imbalances that count. Under a steep
        // cost, the prices may end far below the scale that the supplies suggest.
        double fine = Math.min(scales.cost(), 100 * scales.leastCost());
        double spread = Dense.largest(prices(u));
        double least = 1e-4
                * (Dense.largest(Arrays.copyOf(u, network.nodes())) + (spread > 0 ? Math.min(fine, spread) : fine))
                / scale;
        next[problem.proximalEntry()] =
                Math.max(least, !solved ? 4 * proximal : age <= PATIENCE / 2 ? proximal / 4 : proximal);
        return next;
    }

    /** The same prices, with all but their rounding in the base. */
    private double[] rebased(double[] u) {
        double[] next = u.clone();
        for (int node = 0; node < network.nodes() && problem.hasOffsets(); node++) {
            next[baseEntry(node)] = price(u, node);
            next[node] = exactly(u[baseEntry(node)], u[node], -price(u, node));
        }
        for (int arc = 0; arc < network.arcs(); arc++) {
            next[problem.offsetEntry(arc)] = exactly(
                    next[baseEntry(network.tails()[arc])],
                    -next[baseEntry(network.heads()[arc])],
                    -network.costs()[arc]);
        }
        return next;
    }

    private static double exactly(double a, double b, double c) {
        CompensatedSum sum = new CompensatedSum();
        sum.add(a);
        sum.add(b);
        sum.add(c);
        return sum.value();
    }

    @Override
    public double scale() {
        return scales.flow() * scales.cost();
    }
}
