package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.models.graph.NewtonSolver;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import java.util.List;
import java.util.function.Consumer;

/**
 * A step of the primal-dual method of Mehrotra, "On the implementation of a primal-dual interior point method", on a network in partitions. Its
 * Newton systems are solved roughly. That leaves only an imbalance at the nodes, which a further solve or the next step removes.
 *
 * @param kind what the steps may assume
 */
record PathFollowing(
        Workers workers, String name, Parts<NetworkPart> network, Scales scales, Kind kind, Consumer<String> narrator) {

    /** The notes of a point that a step has reached: the first is 0, and then come the mean product over that of the start, and the largest entry of the prices' direction. */
    static final int BARRIER = 1;

    static final int PRICE_CHANGE = 2;

    /** The share of the way to a bound that a step goes. */
    private static final double INSIDE = 0.995;

    /** The factors by which the solves of the predictor and the corrector reduce their residuals. */
    private static final double PREDICTED = 3e-2;

    private static final double CORRECTED = 3e-3;
    private static final int MOST_REFINEMENTS = 3;

    /** The kinds of network. */
    enum Kind {
        /** The flows and the prices may take steps of different lengths. */
        LINEAR_FLOW,
        CONVEX_FLOW,
        /** All arcs go to the ground, so the partitions suit every Newton system. */
        BOUNDED_SYSTEM
    }

    /** The next point, which is not yet held. Its direction leaves about so much relative imbalance at most. */
    Parts<Point> step(Parts<Point> points, double imbalance) {
        Scales own = scales;
        Parts<Direction> first =
                workers.hold(network.with(points, (part, point) -> Direction.affine(part.arcs(), point, own)));
        NewtonSolver solver = new NewtonSolver(
                workers,
                name,
                network.with(first, (part, direction) -> part.matrix(direction.conductances(), own.leak())),
                kind != Kind.BOUNDED_SYSTEM,
                narrator);
        narrator.accept("solving for a Newton step");
        Parts<Direction> predictor = solved(solver, points, first, PREDICTED);
        Reach predicted = reach(points, predictor);
        double[] trial = lengths(predicted, 1);
        double barrier = predicted.barrier(0, 0);
        double target = barrier == 0
                ? 0
                : barrier * Math.max(1e-3, Math.min(1, Math.pow(predicted.barrier(trial[0], trial[1]) / barrier, 3)));
        double share = Math.min(trial[0], trial[1]);
        Parts<Direction> direction = solved(
                solver,
                points,
                workers.hold(network.with(
                        points,
                        predictor,
                        (part, point, affine) -> affine.aimedAt(part.arcs(), point, own, target, share))),
                CORRECTED);
        Reach reach = reach(points, direction);
        for (int k = 0; k < MOST_REFINEMENTS && reach.violation > imbalance; k++) {
            direction = solved(
                    solver, points, direction, Math.max(1e-7, 0.1 * imbalance / reach.violation * Math.pow(1e-3, k)));
            reach = reach(points, direction);
        }
        double[] step = lengths(reach, INSIDE);
        double[] notes = {0, reach.barrier(step[0], step[1]) / own.barrier(), reach.priceChange};
        return network.with(
                points, direction, (part, point, found) -> found.taken(part.arcs(), point, step[0], step[1], notes));
    }

    private double[] lengths(Reach reach, double share) {
        double primal = Math.min(1, share * reach.primal);
        double dual = Math.min(1, share * reach.dual);
        return kind == Kind.LINEAR_FLOW
                ? new double[] {primal, dual}
                : new double[] {Math.min(primal, dual), Math.min(primal, dual)};
    }

    /** The direction with the change of prices that removes most of its imbalance. */
    private Parts<Direction> solved(
            NewtonSolver solver, Parts<Point> points, Parts<Direction> directions, double reduction) {
        Scales own = scales;
        Parts<double[]> change = solver.solve(
                        network.with(
                                points, directions, (part, point, direction) -> direction.imbalance(part, point, own)),
                        reduction)
                .values();
        return workers.hold(network.with(
                directions,
                GraphPart.extended(network.map(NetworkPart::graph), change),
                (part, direction, prices) -> direction.plus(part.arcs(), prices)));
    }

    private Reach reach(Parts<Point> points, Parts<Direction> directions) {
        Scales own = scales;
        return Reach.of(network.with(points, directions, (part, point, direction) -> direction.reach(part, point, own))
                .collect(reach -> reach));
    }

    /** Whether the last steps have changed nothing, or there have been more than any network that can be solved needs. */
    static boolean isSpent(List<Iteration> history) {
        int last = history.size() - 1;
        return last >= 200
                || (last >= 3
                        && history.get(last).objective()
                                == history.get(last - 3).objective()
                        && Double.compare(
                                        history.get(last).error(),
                                        history.get(last - 3).error())
                                == 0);
    }
}
