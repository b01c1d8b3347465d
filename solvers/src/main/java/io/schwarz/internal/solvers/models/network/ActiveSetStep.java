package io.schwarz.internal.solvers.models.network;

import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.models.graph.FloatingComponents;
import io.schwarz.internal.solvers.models.graph.NewtonSolver;
import io.schwarz.internal.solvers.models.graph.SystemPart;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Ends the solve of a system with bounds. It fixes the entries that are held by a bound, or at 0 by the L1 term, and solves for the others under
 * the stopping rule of a linear system. If the same entries are held afterwards, that is the minimum.
 */
final class ActiveSetStep {

    /** The notes of the point that it reaches: the first is 1, and then come the errors of an entry and of the objective. */
    static final int ERROR = 1;

    static final int ENERGY_ERROR = 2;

    /** While some entries still change sides, the error is taken to be this many times the last step. */
    private static final double UNSETTLED = 100;

    /** The relative tolerance of the correction, which is itself small. */
    private static final double TOLERANCE = 1e-6;

    /** Whether an entry has changed sides, and the largest step of one, both the last and that which it would take next if it alone were free. */
    private record Outcome(boolean changed, double lastStep, double nextStep) implements Serializable {

        Outcome plus(Outcome other) {
            return new Outcome(
                    changed || other.changed, Math.max(lastStep, other.lastStep), Math.max(nextStep, other.nextStep));
        }
    }

    private ActiveSetStep() {}

    /** The next point, which is not yet held. Steps of up to {@code rounding} count as none. */
    static Parts<Point> from(
            Workers workers,
            String name,
            Parts<BoundedPart> parts,
            Parts<Point> points,
            double rounding,
            Consumer<String> narrator) {
        Parts<GraphPart> graph = parts.map(part -> part.system().graph());
        Parts<double[]> relaxed = workers.hold(parts.with(points, (part, point) -> part.relaxed(point.prices())));
        Parts<double[]> base = workers.hold(GraphPart.extended(
                graph,
                parts.with(
                        points,
                        relaxed,
                        (part, point, guess) -> IntStream.range(0, guess.length)
                                .mapToDouble(i -> part.isActive(i, guess[i]) ? guess[i] : point.prices()[i])
                                .toArray())));
        Parts<SystemPart> system = workers.hold(parts.with(relaxed, base, ActiveSetStep::system));
        NewtonSolver.Solution step = new NewtonSolver(
                        workers,
                        name,
                        FloatingComponents.search(workers, system).pinned(),
                        false,
                        narrator)
                .solveChecked(system.map(own -> own.rhs(0)), TOLERANCE);
        Parts<double[]> moved = base.with(
                step.values(),
                (from, change) -> IntStream.range(0, change.length)
                        .mapToDouble(i -> from[i] + change[i])
                        .toArray());
        Parts<double[]> next =
                workers.hold(GraphPart.extended(graph, parts.with(moved, relaxed, ActiveSetStep::projected)));
        Outcome outcome = parts
                .<double[], Outcome>zip(
                        List.of(points.map(Point::prices), relaxed, moved, next),
                        (partition, part, own) -> outcome(part, own.get(0), own.get(1), own.get(2), own.get(3)))
                .collect(own -> own)
                .stream()
                .reduce(Outcome::plus)
                .orElseThrow();
        double unsettled =
                UNSETTLED * Math.max(0, Math.max(outcome.nextStep, outcome.changed ? outcome.lastStep : 0) - rounding);
        double[] notes = {
            1,
            step.error() + unsettled,
            step.energyError() + (outcome.changed && unsettled > 0 ? UNSETTLED * step.energy() : 0)
        };
        return points.with(next, (point, x) -> point.with(point.flows(), x, notes));
    }

    private static SystemPart system(BoundedPart part, double[] relaxed, double[] base) {
        BitSet active = new BitSet();
        IntStream.range(0, relaxed.length)
                .filter(i -> part.isActive(i, relaxed[i]))
                .forEach(active::set);
        double[] rhs = part.residual(base);
        Arrays.setAll(rhs, i -> active.get(i) ? 0 : rhs[i] - part.l1() * Math.signum(relaxed[i]));
        return SystemPart.ofCorrection(part.system().graph(), part.system().excess(), active)
                .withRhs(rhs);
    }

    /** Within the bounds, and under L1 on the side of 0 that the step assumed. */
    private static double[] projected(BoundedPart part, double[] moved, double[] relaxed) {
        return IntStream.range(0, moved.length)
                .mapToDouble(i -> part.clip(i, part.l1() > 0 && moved[i] * relaxed[i] < 0 ? 0 : moved[i]))
                .toArray();
    }

    private static Outcome outcome(BoundedPart part, double[] before, double[] guess, double[] moved, double[] x) {
        double[] relaxed = part.relaxed(x);
        boolean changed = false;
        double lastStep = 0;
        double nextStep = 0;
        for (int i = 0; i < relaxed.length; i++) {
            changed |= moved[i] != x[i] || (part.isActive(i, guess[i]) && relaxed[i] != guess[i]);
            lastStep = Math.max(lastStep, Math.max(Math.abs(x[i] - before[i]), Math.abs(moved[i] - x[i])));
            nextStep = Math.max(nextStep, Math.abs(relaxed[i] - x[i]));
        }
        return new Outcome(changed, lastStep, nextStep);
    }
}
