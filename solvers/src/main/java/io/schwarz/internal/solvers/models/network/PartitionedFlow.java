package io.schwarz.internal.solvers.models.network;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.network.Network;
import io.schwarz.internal.solvers.graph.Components;
import io.schwarz.internal.solvers.graph.Relocation;
import io.schwarz.internal.solvers.models.graph.Columns;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.PointModel;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Minimum-cost flow on a network that stays in its partitions. The prices give a proven lower bound in every iteration. */
public final class PartitionedFlow implements PointModel.Steps<Columns> {

    /** The first note of a point that has been rounded, and of one that the driver had no room to round. */
    private static final double WHOLE = 1;

    private static final double FRACTIONAL = 2;

    /** Bounds are cut off at this many times the flow that no arc needs to exceed. */
    private static final double WIDE = 4;

    /** Rounding the prices down from here keeps all differences that are whole. Any fraction would do that no price is likely to have. */
    private static final double THRESHOLD = 0.381966;

    /**
     * A solution.
     *
     * @param flows those of each partition's arcs, and {@code prices} those of its own nodes
     * @param fractional whether a whole flow was due, but the driver had no room for the ties
     */
    public record Answer(Parts<double[]> flows, Parts<double[]> prices, double violation, boolean fractional) {}

    private final Workers workers;
    private final HomeNetwork.Input input;
    private final Function<Network, Optional<double[]>> cheapest;
    private final Consumer<String> narrator;
    private final Options asked;
    private final FlowCensus census;
    private final double limit;
    private final Scales scales;
    private final Parts<NetworkPart> network;
    private final PathFollowing method;

    /**
     * Refuses supplies that do not balance.
     *
     * @param cheapest finds a whole flow of least cost in a small network, if it has any
     */
    public PartitionedFlow(
            HomeNetwork home,
            Options asked,
            Function<Network, Optional<double[]>> cheapest,
            Consumer<String> narrator) {
        this.workers = home.workers;
        this.input = home.input;
        this.asked = asked;
        this.cheapest = cheapest;
        this.narrator = narrator;
        census = FlowCensus.of(home.parts.collect(FlowCensus::of));
        Network.requireBalance(input.name(), census.surplus.value(), census.inexact, census.hasDemand);
        FlowCensus.Extent extent = census.extent(home.parts);
        double cut = WIDE * (census.wholeFlows ? Math.ceil(extent.mostFlow()) : extent.mostFlow());
        limit = cut;
        scales = extent.scales();
        network = workers.hold(home.parts.map(
                part -> new NetworkPart(part.system(), part.arcs().within(cut))));
        method = new PathFollowing(
                workers,
                input.name(),
                network,
                scales,
                census.linear ? PathFollowing.Kind.LINEAR_FLOW : PathFollowing.Kind.CONVEX_FLOW,
                narrator);
    }

    public boolean isLinear() {
        return census.linear;
    }

    public Model<?, Answer> model() {
        return new PointModel<>(
                this,
                Point.store(workers, network),
                PointModel.choices(asked, network.count(), network.count() == 1 ? 1 : 2),
                this::conclude);
    }

    @Override
    public Columns start() {
        Scales own = scales;
        return Point.held(
                workers,
                network.map(part ->
                        Direction.start(part.arcs(), new double[part.graph().keys().length], own)));
    }

    private FlowGap gap(Parts<Point> points) {
        Scales own = scales;
        double cut = limit;
        double share = Math.sqrt(asked.tolerance());
        return network
                .with(points, (part, point) -> FlowGap.of(part, point, own, cut, share))
                .collect(gap -> gap)
                .stream()
                .reduce(FlowGap::plus)
                .orElseThrow();
    }

    /** Relative to the cost, or to the scales where both it and its error are 0 up to rounding. */
    private double error(FlowGap gap) {
        double zero = 1e-12 * scales.barrier();
        return gap.distance() == 0
                ? 0
                : gap.distance()
                        / (Math.abs(gap.cost()) <= zero && gap.distance() <= zero
                                ? scales.barrier()
                                : Math.max(zero, Math.abs(gap.cost())));
    }

    private boolean isOptimal(FlowGap gap) {
        return gap.violation() < OuterLoop.FEASIBLE
                && (census.linear || gap.settled())
                && error(gap) <= asked.tolerance();
    }

    private boolean mustRound() {
        return census.linear && census.wholeFlows;
    }

    @Override
    public Certificate.Reading read(Columns state) {
        FlowGap gap = gap(Point.of(state));
        boolean feasible = gap.violation() < OuterLoop.FEASIBLE;
        if (gap.atLimit() != null && Math.max(gap.violation(), error(gap)) < 1e-5) {
            throw Network.unbounded(input.name(), input.ids().apply(gap.atLimit()));
        }
        return new Certificate.Reading(
                gap.cost(),
                gap.bound(),
                feasible ? error(gap) : Math.max(error(gap), gap.violation()),
                isOptimal(gap) && (!mustRound() || gap.notes()[0] != 0),
                gap.distance() + gap.violation() * Math.max(Math.abs(gap.cost()), scales.barrier()),
                feasible,
                Double.NaN);
    }

    @Override
    public Columns next(Columns state) {
        Parts<Point> points = Point.of(state);
        FlowGap gap = gap(points);
        if (gap.notes()[0] == WHOLE) {
            return state;
        }
        if (gap.violation() >= OuterLoop.FEASIBLE && gap.mostPrice() > gap.leastPrice()) {
            requireNoCut(points, gap.leastPrice(), gap.mostPrice());
        }
        // With whole costs, a whole flow that is within 1 of the bound is the cheapest.
        boolean near = error(gap) <= asked.tolerance() || (census.wholeCosts && gap.distance() < 0.1);
        if (mustRound() && near && gap.violation() < 1e-6 && gap.atLimit() == null) {
            Optional<Parts<Point>> whole = rounded(points, gap);
            if (whole.isPresent()) {
                return Point.held(workers, whole.get());
            }
        }
        return Point.held(
                workers, method.step(points, Math.max(0.1 * OuterLoop.FEASIBLE, Math.min(0.1, error(gap) / 2))));
    }

    private void requireNoCut(Parts<Point> points, double leastPrice, double mostPrice) {
        Cuts cuts =
                network
                        .with(points, (part, point) -> Cuts.of(part, point, leastPrice, mostPrice))
                        .collect(own -> own)
                        .stream()
                        .reduce(Cuts::plus)
                        .orElseThrow();
        if (cuts.undeliverable() > 0) {
            throw new InputException(
                    input.name() + " has no feasible flow: at least " + Numbers.rounded(cuts.undeliverable(), 10)
                            + " cannot be delivered within the arcs' bounds, and node "
                            + input.ids().apply(cuts.node())
                            + " is furthest from its balance. Raise a capacity, or lower a supply or a lower bound.");
        }
    }

    /** A whole flow that is within the tolerance, with whole prices if those prove more. */
    private Optional<Parts<Point>> rounded(Parts<Point> points, FlowGap gap) {
        narrator.accept("rounding the flow");
        if (!Rounding.fitsDriver(points)) {
            return isOptimal(gap)
                    ? Optional.of(points.map(point -> point.with(point.flows(), point.prices(), FRACTIONAL)))
                    : Optional.empty();
        }
        return Rounding.of(workers, network, points, cheapest).flatMap(flows -> {
            Parts<Point> plain =
                    workers.hold(points.with(flows, (point, own) -> point.with(own, point.prices(), WHOLE)));
            Parts<Point> exact = plain.map(point -> point.with(
                    point.flows(),
                    Arrays.stream(point.prices())
                            .map(price -> Math.floor(price + THRESHOLD))
                            .toArray(),
                    WHOLE));
            FlowGap first = gap(plain);
            FlowGap second = gap(exact);
            boolean better = second.distance() <= first.distance();
            return isOptimal(better ? second : first) ? Optional.of(better ? exact : plain) : Optional.empty();
        });
    }

    @Override
    public boolean isSpent(List<Iteration> history) {
        return PathFollowing.isSpent(history);
    }

    private Result<Answer> conclude(Result<Columns> end) {
        Parts<Point> points = Point.of(end.solution());
        FlowGap gap = gap(points);
        return end.with(new Answer(
                        points.map(Point::flows),
                        lowered(points, gap.leastPrice()),
                        gap.violation(),
                        gap.notes()[0] == FRACTIONAL))
                .byOwnMethod("interior-point");
    }

    /** The prices with the least of each connected component at 0. The bits of numbers of at least 0 are in their order, so they can be labels. */
    private Parts<double[]> lowered(Parts<Point> points, double leastPrice) {
        narrator.accept("finding the connected components");
        Relocation compact = new Relocation(
                workers,
                workers.hold(network.map(part -> {
                    double[] ones = new double[part.arcs().count()];
                    Arrays.fill(ones, 1);
                    return part.matrix(ones, 0).graph();
                })),
                narrator);
        Parts<long[]> seeds = workers.hold(compact.there(
                        network.with(points, (part, point) -> Arrays.copyOf(point.prices(), part.size())))
                .map(prices -> Arrays.stream(prices)
                        .mapToLong(price -> Double.doubleToLongBits(price - leastPrice + 0.0) & ~1L)
                        .toArray()));
        return compact.back(seeds.with(
                Components.label(workers, compact.graph(), seeds, false),
                (own, least) -> IntStream.range(0, own.length)
                        .mapToDouble(i -> Double.longBitsToDouble(own[i]) - Double.longBitsToDouble(least[i]))
                        .toArray()));
    }
}
