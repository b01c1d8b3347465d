package io.schwarz.internal.solvers.models.network;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.graph.Columns;
import io.schwarz.internal.solvers.models.graph.FloatingComponents;
import io.schwarz.internal.solvers.models.graph.GraphSystem;
import io.schwarz.internal.solvers.models.graph.NewtonSolver;
import io.schwarz.internal.solvers.models.graph.SystemPart;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.estimate.ErrorBudget;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.PointModel;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * Minimises x'Ax / 2 - b'x + l1 |x| within bounds, for one right side, in the partitions. {@link PathFollowing} on the dual network comes near the
 * minimum, and {@link ActiveSetStep}s end there exactly.
 */
public final class BoundedSystem implements PointModel.Steps<Columns> {

    /** On the way, a component that nothing anchors is drawn to 0 by this share of its diagonal, so that the barrier cannot push it away. */
    private static final double PULL = 1e-10;

    /** The interior-point steps end once the barrier has fallen so far and x hardly moves, and in any case at the second figure. */
    private static final double SMALL_BARRIER = 1e-6;

    private static final double LEAST_BARRIER = 1e-28;

    /**
     * A solution.
     *
     * @param values those of each own node of the system's partitions, with their true signs
     * @param residual the largest step that an entry alone could still take, over the largest entry
     */
    public record Answer(Parts<double[]> values, double residual) {}

    /** The objective, the ends of the solution's range, and the notes of a point. */
    private record Outline(double energy, double least, double most, double[] notes) implements Serializable {

        Outline plus(Outline other) {
            return new Outline(energy + other.energy, Math.min(least, other.least), Math.max(most, other.most), notes);
        }

        double size() {
            return Math.max(most, -least);
        }
    }

    private final Workers workers;
    private final String name;
    private final Parts<SystemPart> system;
    private final Options asked;
    private final Consumer<String> narrator;
    private final Parts<BoundedPart> parts;
    private final PathFollowing method;

    /** Refuses a problem that has no minimum. The last two right sides of the input are the lower and the upper bounds. */
    public BoundedSystem(
            Workers workers,
            GraphSystem.Input input,
            GraphSystem graph,
            int column,
            double l1,
            Options asked,
            Consumer<String> narrator) {
        this.workers = workers;
        this.name = input.name();
        this.system = graph.parts();
        this.asked = asked;
        this.narrator = narrator;
        parts = workers.hold(system.map(own -> BoundedPart.of(own, column, l1)));
        narrator.accept("finding the connected components");
        FloatingComponents.Search search = FloatingComponents.search(workers, parts.map(BoundedPart::system));
        if (search.found().count() > 0) {
            IntStream.of(1, -1).forEach(sign -> requireStopped(sign, input.ids()));
        }
        if (!graph.isLaplacian()) {
            // Only its test vector matters, which shows whether the problem is convex.
            new NewtonSolver(workers, name, search.pinned(), false, narrator)
                    .solveChecked(parts.map(part -> new double[part.size()]), asked.tolerance());
        }
        Parts<NetworkPart> network = workers.hold(parts.with(
                search.pinned(),
                (part, pinned) -> part.network(IntStream.range(0, part.size())
                        .mapToDouble(i ->
                                pinned.floating().get(i) ? PULL * pinned.graph().diagonal()[i] : 0)
                        .toArray())));
        method = new PathFollowing(workers, name, network, scales(parts), PathFollowing.Kind.BOUNDED_SYSTEM, narrator);
    }

    private void requireStopped(int sign, LongFunction<String> ids) {
        Long node = FloatingComponents.search(workers, parts.map(part -> part.towards(sign)))
                .found()
                .rising();
        if (node != null) {
            throw new InputException(name
                    + " is singular, and the problem is unbounded: the objective falls without end as the unknowns that move freely with "
                    + ids.apply(node) + " move together. Bound or fix one of them.");
        }
    }

    /** The price is what the bounds force, and what all of b would raise a typical node by. */
    private static Scales scales(Parts<BoundedPart> parts) {
        List<double[]> sums = parts.collect(part -> new double[] {
            part.size(),
            Arrays.stream(part.system().graph().diagonal()).sum(),
            Arrays.stream(part.system().rhs(0)).map(Math::abs).sum(),
            Dense.largest(part.clipped(new double[part.size()]))
        });
        double[] all = sums.stream().reduce((a, b) -> Dense.combine(1, a, 1, b)).orElseThrow();
        double diagonal = all[1] > 0 ? all[1] / all[0] : 1;
        double found = Math.max(
                all[2] / diagonal,
                sums.stream().mapToDouble(own -> own[3]).max().orElseThrow());
        double price = found > 0 ? found : 1;
        return new Scales(diagonal * price, price, 0, 1);
    }

    public Model<?, Answer> model() {
        return new PointModel<>(
                this,
                Point.store(workers, method.network()),
                PointModel.choices(asked, parts.count(), parts.count() == 1 ? 1 : 2),
                this::conclude);
    }

    private Parts<double[]> extended(Parts<double[]> values) {
        return GraphPart.extended(system.map(SystemPart::graph), values);
    }

    @Override
    public Columns start() {
        Scales scales = method.scales();
        return Point.held(
                workers,
                method.network()
                        .with(
                                extended(parts.map(part -> part.clipped(new double[part.size()]))),
                                (part, x) -> Direction.start(part.arcs(), x, scales)));
    }

    private Outline outline(Parts<Point> points) {
        return parts
                .with(points, system, (part, point, given) -> {
                    DoubleSummaryStatistics x =
                            Arrays.stream(signed(given, point.prices())).summaryStatistics();
                    return new Outline(part.energy(point.prices()), x.getMin(), x.getMax(), point.notes());
                })
                .collect(own -> own)
                .stream()
                .reduce(Outline::plus)
                .orElseThrow();
    }

    private static double[] signed(SystemPart given, double[] x) {
        return IntStream.range(0, given.size())
                .mapToDouble(i -> given.flipped().get(i) ? 0 - x[i] : x[i])
                .toArray();
    }

    private ErrorBudget budget(Outline outline) {
        return new ErrorBudget(
                outline.size(), outline.size(), outline.most - outline.least, Certificate.promise(asked.tolerance()));
    }

    @Override
    public Columns next(Columns state) {
        Parts<Point> points = Point.of(state);
        Outline outline = outline(points);
        double barrier = outline.notes[PathFollowing.BARRIER];
        boolean still =
                outline.notes[PathFollowing.PRICE_CHANGE] <= budget(outline).allowed();
        boolean near = outline.notes[0] != 0 || barrier <= (still ? SMALL_BARRIER : LEAST_BARRIER);
        return Point.held(
                workers,
                near
                        ? ActiveSetStep.from(workers, name, parts, points, 4 * Math.ulp(outline.size()), narrator)
                        : method.step(points, Double.POSITIVE_INFINITY));
    }

    /** Only an active-set step gives an estimate of the error. */
    @Override
    public Certificate.Reading read(Columns state) {
        Outline outline = outline(Point.of(state));
        if (outline.notes[0] == 0) {
            return new Certificate.Reading(
                    outline.energy,
                    Double.NaN,
                    Double.NaN,
                    false,
                    outline.notes[PathFollowing.BARRIER],
                    false,
                    Double.NaN);
        }
        double left = outline.notes[ActiveSetStep.ENERGY_ERROR];
        double zero = 1e-14 * method.scales().flow() / method.scales().price() * outline.size() * outline.size();
        double error = Math.max(Math.ulp(1.0), left == 0 ? 0 : left / Math.max(Math.abs(outline.energy), zero));
        ErrorBudget budget = budget(outline);
        return new Certificate.Reading(
                outline.energy,
                Double.NaN,
                error,
                error <= asked.tolerance() && outline.notes[ActiveSetStep.ERROR] <= budget.allowed(),
                0,
                true,
                budget.relative(outline.notes[ActiveSetStep.ERROR]));
    }

    @Override
    public boolean isSpent(List<Iteration> history) {
        return PathFollowing.isSpent(history);
    }

    /** A run that ends early may be outside the bounds, and is brought within them. */
    private Result<Answer> conclude(Result<Columns> end) {
        Parts<double[]> x = workers.hold(
                extended(parts.with(Point.of(end.solution()), (part, point) -> part.clipped(point.prices()))));
        List<double[]> found = parts.with(x, (part, own) -> new double[] {
                    part.energy(own),
                    Dense.largest(Dense.combine(1, part.relaxed(own), -1, Arrays.copyOf(own, part.size()))),
                    Dense.largest(own)
                })
                .collect(own -> own);
        double step = found.stream().mapToDouble(own -> own[1]).max().orElseThrow();
        double size = found.stream().mapToDouble(own -> own[2]).max().orElseThrow();
        return end.withObjective(found.stream().mapToDouble(own -> own[0]).sum())
                .with(new Answer(system.with(x, BoundedSystem::signed), step == 0 ? 0 : step / Math.max(size, step)))
                .byOwnMethod("interior-point");
    }
}
