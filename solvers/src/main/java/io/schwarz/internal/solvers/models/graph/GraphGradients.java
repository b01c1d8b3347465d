package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.linear.Inverse;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradientLoop;
import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Preconditioned conjugate gradients on several right sides at once, in one job and one shuffle for each iteration.
 *
 * <p>The partitions keep y = L^-1 r and w = L^-1 A p in place of r and A p. The next r'z is a quadratic in alpha, whose coefficients come with
 * p'Ap. So the driver knows alpha, the coarse correction and beta before the next job begins.
 *
 * <p>A preconditioner that is not the whole factor of a Laplacian may miss a mode, whose error z would not show. A further column then solves
 * A x = 0 from a random test vector. That measures the ratio of an error to its z, and shows that A is definite.
 */
final class GraphGradients implements Method<Columns, GraphGradients.State> {
    /** A curvature below minus this share of r'z is no rounding. */
    private static final double NEGATIVE = 1e-8;

    /**
     * All that the next step needs beside x.
     *
     * @param vectors y, p and w
     * @param fresh whether the columns' scalars come from the true residual of x
     * @param stuck whether rounding allows no more
     */
    record State(List<Columns> vectors, List<Recurrence> columns, boolean fresh, boolean stuck) {}

    final TwoLevels preconditioner;
    final Columns.Store store;
    private final Workers workers;
    private final String name;
    private final int given;
    private final int width;
    private final long unknowns;
    private final boolean tested;
    private final double tolerance;
    private @Nullable State latest;

    /** For so many {@code given} right sides, on partitions of these sizes. */
    GraphGradients(
            Workers workers,
            TwoLevels preconditioner,
            String name,
            int given,
            boolean tested,
            int[] sizes,
            double tolerance) {
        this.workers = workers;
        this.preconditioner = preconditioner;
        this.name = name;
        this.given = given;
        this.tested = tested;
        this.tolerance = tolerance;
        width = given + (tested ? 1 : 0);
        unknowns = Arrays.stream(sizes).asLongStream().sum();
        store = new Columns.Store(
                workers,
                Arrays.stream(sizes)
                        .mapToObj(
                                size -> IntStream.range(0, width).map(c -> size).toArray())
                        .toList());
    }

    long unknowns() {
        return unknowns;
    }

    Columns start() {
        int own = given;
        int all = width;
        return Columns.held(
                workers,
                preconditioner.parts.map(partition -> IntStream.range(0, all)
                        .mapToObj(c -> c < own
                                ? partition.part().start(c)
                                : partition.part().testVector())
                        .toArray(double[][]::new)));
    }

    /** The columns of the user's right sides. */
    List<Recurrence> given(State state) {
        return state.columns.subList(0, given);
    }

    private boolean isRemoved(Recurrence test) {
        return test.size() <= Inverse.GONE / Math.sqrt((double) unknowns());
    }

    /** How much larger than its z a column's error may be. It is NaN until the test vector has been removed. */
    double ratio(State state, Recurrence column) {
        Recurrence test = state.columns.get(state.columns.size() - 1);
        return !tested ? column.ratio : isRemoved(test) ? Math.max(column.ratio, test.ratio) : Double.NaN;
    }

    boolean meets(State state, double asked) {
        return given(state).stream().allMatch(column -> column.meets(ratio(state, column), asked));
    }

    private boolean isActive(State state, int c) {
        Recurrence column = state.columns.get(c);
        return !column.isSpent() && !(c < given ? column.meets(ratio(state, column), tolerance) : isRemoved(column));
    }

    /** The state that was made last, which is the one that the certificate reads. */
    State latest() {
        return Objects.requireNonNull(latest);
    }

    /** The certificate asks for it before the driver does, and it is computed once. */
    @Override
    public State firstState(Columns start) {
        if (latest != null) {
            return latest;
        }
        State first = restart(
                        start, Stream.generate(Recurrence::new).limit(width).toList())
                .state();
        for (Recurrence column : first.columns) {
            column.firstEnergy = column.energy;
            column.firstResidual = column.residual;
        }
        return first;
    }

    /** Computes the true residual of x, and takes its z as the next direction. */
    Step<Columns, State> restart(Columns x, List<Recurrence> before) {

        Parts<double[][]> values = x.values();
        Parts<Passes.Left> residuals = workers.hold(preconditioner.parts.with(values, halos(values), Passes::residual));
        List<Passes.Tally[]> tallies = residuals.collect(Passes.Left::tallies);
        List<Recurrence> columns = before.stream().map(Recurrence::copy).toList();
        for (int c = 0; c < columns.size(); c++) {
            Recurrence column = columns.get(c);
            column.energy = numbers(tallies, c, 0).sum();
            column.residual = numbers(tallies, c, 1).sum();
            column.coarse = coarse(tallies, c);
            column.inverseTrace = 0;
        }
        Columns y = new Columns(residuals, 0);
        Step<Columns, State> step = move(x, List.of(y, y, y), columns, c -> true, true);
        columns.forEach(column -> column.freshWork = column.work);
        latest = step.state();
        return step;
    }

    @Override
    public Step<Columns, State> step(Columns x, State state) {
        Step<Columns, State> step = checkedStep(x, state);
        latest = step.state();
        return step;
    }

    /** Once no column can go on, their true residuals are computed. They have then converged, or begin again, or are stuck. */
    private Step<Columns, State> checkedStep(Columns x, State state) {
        Step<Columns, State> step = move(
                x,
                state.vectors,
                state.columns.stream().map(Recurrence::copy).toList(),
                c -> isActive(state, c),
                false);
        State next = step.state();
        if (IntStream.range(0, width).anyMatch(c -> isActive(next, c))) {
            return step;
        }
        if (Double.isNaN(ratio(next, next.columns.get(0)))) {
            return new Step<>(
                    step.u(),
                    new State(next.vectors, next.columns, false, true),
                    step.change(),
                    step.decrement(),
                    step.size(),
                    false);
        }
        Step<Columns, State> checked = restart(step.u(), next.columns);
        State after = checked.state();
        boolean stuck = IntStream.range(0, given)
                .noneMatch(c -> isActive(after, c) && after.columns.get(c).work < next.columns.get(c).freshWork / 4);
        return new Step<>(
                checked.u(),
                new State(after.vectors, after.columns, true, stuck),
                step.change(),
                checked.decrement(),
                step.size(),
                !meets(after, tolerance));
    }

    /** One job. It updates the columns' scalars in place. A {@code fresh} one leaves x where it is, and forgets the old directions. */
    private Step<Columns, State> move(
            Columns x, List<Columns> vectors, List<Recurrence> columns, IntPredicate active, boolean fresh) {
        List<Passes.@Nullable Move> moves = new ArrayList<>();
        double change = 0;
        double size = 0;
        for (int c = 0; c < columns.size(); c++) {
            Recurrence column = columns.get(c);
            double alpha = fresh || !active.test(c) ? 0 : column.work / column.curvature;
            change -= c < given ? alpha * column.work / 2 : 0;
            size = size == 0 ? alpha : size;
            moves.add(active.test(c) ? plan(column, alpha) : null);
        }
        Parts<Passes.Left> moved = workers.hold(Columns.zip(
                preconditioner.parts,
                Stream.concat(Stream.of(x), vectors.stream()).toList(),
                shared(moves),
                Passes::advance));
        Parts<Passes.Left> products =
                workers.hold(preconditioner.parts.with(moved, halos(new Columns(moved, 2).values()), Passes::multiply));
        List<Passes.Tally[]> tallies = products.collect(Passes.Left::tallies);
        for (int c = 0; c < columns.size(); c++) {
            Passes.Move move = moves.get(c);
            if (move != null) {
                absorb(columns.get(c), tallies, c, move.coarse().values());
            }
        }
        State state = new State(
                List.of(new Columns(moved, 1), new Columns(moved, 2), new Columns(products, 0)), columns, fresh, false);
        return new Step<>(
                new Columns(moved, 0),
                state,
                change,
                columns.stream().mapToDouble(column -> column.work / 2).sum(),
                size,
                false);
    }

    /** Takes the step on the driver's share of a column, and finds beta and the coarse correction. */
    private Passes.Move plan(Recurrence column, double alpha) {
        if (alpha == 0) {
            column.directionSquare = 1;
            return new Passes.Move(0, 0, new Doubles(preconditioner.solve(column.coarse)));
        }
        column.energy -= alpha * column.work / 2;
        column.inverseTrace += alpha * column.directionSquare;
        column.ratio = Math.max(column.ratio, column.inverseTrace);
        column.coarse = Dense.combine(1, column.coarse, -alpha, column.coarseProduct);
        double[] correction = preconditioner.solve(column.coarse);
        double local = Math.max(0, column.yy - alpha * (2 * column.yw - alpha * column.ww));
        double beta = (local + Dense.dot(column.coarse, correction, correction.length)) / column.work;
        column.directionSquare = 1 + beta * column.directionSquare;
        return new Passes.Move(alpha, beta, new Doubles(correction));
    }

    private Parts<Passes.Moves> shared(List<Passes.@Nullable Move> moves) {
        return workers.of(IntStream.range(0, store.lengths().size())
                .mapToObj(partition -> {
                    ArrayList<Passes.@Nullable Move> own = new ArrayList<>();
                    moves.forEach(move -> own.add(
                            move == null
                                    ? null
                                    : new Passes.Move(
                                            move.alpha(),
                                            move.beta(),
                                            new Doubles(preconditioner.share(
                                                    move.coarse().values(), partition)))));
                    return new Passes.Moves(own);
                })
                .toList());
    }

    private void absorb(Recurrence column, List<Passes.Tally[]> tallies, int c, double[] correction) {
        column.correction = numbers(tallies, c, 0).max().orElseThrow();
        column.least = numbers(tallies, c, 1).min().orElseThrow();
        column.most = numbers(tallies, c, 2).max().orElseThrow();
        column.curvature = numbers(tallies, c, 3).sum();
        column.yy = numbers(tallies, c, 4).sum();
        column.yw = numbers(tallies, c, 5).sum();
        column.ww = numbers(tallies, c, 6).sum();
        column.coarseProduct = coarse(tallies, c);
        column.work = column.yy + Dense.dot(column.coarse, correction, correction.length);
        if (column.curvature < -NEGATIVE * column.work) {
            throw GraphSystem.notDefinite(name, "it is indefinite");
        }
        if (c >= given && !isRemoved(column)) {
            column.ratio = Math.max(column.ratio, ConjugateGradientLoop.SAFETY * column.size() / column.correction);
        }
    }

    private Parts<ArrayList<Doubles>> halos(Parts<double[][]> values) {
        return GraphPart.halos(preconditioner.parts.map(own -> own.part().graph()), values);
    }

    private static DoubleStream numbers(List<Passes.Tally[]> tallies, int column, int which) {
        return tallies.stream().mapToDouble(own -> own[column].numbers()[which]);
    }

    private double[] coarse(List<Passes.Tally[]> tallies, int column) {
        return preconditioner.joined(
                tallies.stream().map(own -> own[column].coarse().values()).toList());
    }

    @Override
    public void note(State state, SavedState<Columns> notes) {
        notes.putVector("residual", state.vectors.get(0))
                .putVector("direction", state.vectors.get(1))
                .putVector("product", state.vectors.get(2))
                .put("flags", state.fresh ? 1 : 0, state.stuck ? 1 : 0)
                .put("tolerance", tolerance);
        for (int c = 0; c < state.columns.size(); c++) {
            Recurrence column = state.columns.get(c);
            notes.put("column-" + c, column.numbers())
                    .put("coarse-" + c, column.coarse)
                    .put("coarse-product-" + c, column.coarseProduct);
        }
    }

    @Override
    public State recall(SavedState<Columns> notes) {
        latest = new State(
                Stream.of("residual", "direction", "product").map(notes::vector).toList(),
                IntStream.range(0, width)
                        .mapToObj(c -> Recurrence.of(
                                notes.values("column-" + c),
                                notes.values("coarse-" + c),
                                notes.values("coarse-product-" + c)))
                        .toList(),
                notes.values("flags")[0] != 0,
                notes.values("flags")[1] != 0 && notes.value("tolerance") == tolerance);
        return latest;
    }
}
