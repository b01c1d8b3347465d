package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.graph.Relocation;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.method.Method;
import java.util.BitSet;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Solves the systems of one Newton step, which share a matrix in partitions and its preconditioner. */
public final class NewtonSolver {

    /** A Laplacian needs a few dozen iterations, so a system that takes this many will not be solved. */
    private static final int MOST_ITERATIONS = 2000;

    /**
     * A solution.
     *
     * @param values those of each own node
     * @param energy x'Ax / 2
     * @param error an estimate of the largest error of an entry, or NaN if it was not checked
     * @param energyError the same for the energy
     */
    public record Solution(Parts<double[]> values, double energy, double error, double energyError) {}

    private final Workers workers;
    private final String name;
    private final @Nullable Relocation relocation;
    private final TwoLevels factors;
    private final int[] sizes;

    /**
     * Factorises a matrix that {@link SystemPart#ofCorrection} has made.
     *
     * @param repartition whether the partitions must first be cut to suit its edges; it must then have no fixed nodes
     */
    public NewtonSolver(
            Workers workers, String name, Parts<SystemPart> matrix, boolean repartition, Consumer<String> narrator) {
        this.workers = workers;
        this.name = name;
        Parts<SystemPart> placed = matrix;
        if (repartition) {
            Parts<GraphPart> graph = workers.hold(matrix.map(
                    own -> own.graph().with(own.excess(), own.graph().rows().values())));
            relocation = new Relocation(workers, graph, narrator);
            placed = relocation.graph().map(own -> SystemPart.ofCorrection(own, own.diagonal(), new BitSet()));
        } else {
            relocation = null;
        }
        narrator.accept("factorising");
        placed = workers.hold(placed.indexed((partition, own) -> own));
        sizes = placed.collect(SystemPart::size).stream().mapToInt(size -> size).toArray();
        factors = new TwoLevels(workers, placed, 1);
    }

    /** Iterates until the preconditioned residual's norm has fallen by a factor. */
    public Solution solve(Parts<double[]> rhs, double reduction) {
        return iterate(rhs, false, 0, (gradients, state) -> {
            Recurrence column = state.columns().get(0);
            return column.work <= reduction * reduction * column.freshWork;
        });
    }

    /** Iterates until the stopping rule of a linear system holds, with its test vector. It refuses a matrix that shows itself indefinite. */
    public Solution solveChecked(Parts<double[]> rhs, double tolerance) {
        return iterate(rhs, true, tolerance, (gradients, state) -> state.fresh() && gradients.meets(state, tolerance));
    }

    private Solution iterate(
            Parts<double[]> rhs,
            boolean tested,
            double tolerance,
            BiPredicate<GraphGradients, GraphGradients.State> done) {
        Parts<double[]> placed =
                workers.hold((relocation == null ? rhs : relocation.there(rhs)).indexed((partition, own) -> own));
        GraphGradients gradients =
                new GraphGradients(workers, new TwoLevels(factors, placed), name, 1, tested, sizes, tolerance);
        Scope<Columns> scope = gradients.store.scope();
        Columns x = gradients.start();
        GraphGradients.State state = gradients.firstState(x);
        for (int iteration = 0;
                iteration < MOST_ITERATIONS && !state.stuck() && !done.test(gradients, state);
                iteration++) {
            Method.Step<Columns, GraphGradients.State> step = gradients.step(x, state);
            x = step.u();
            state = step.state();
            scope.keepOnly(Stream.concat(Stream.of(x), state.vectors().stream()).toList());
        }
        Recurrence column = state.columns().get(0);
        double ratio = tested && state.fresh() ? gradients.ratio(state, column) : Double.NaN;
        Parts<double[]> values = x.values().map(columns -> columns[0]);
        return new Solution(
                relocation == null ? values : relocation.back(values),
                -column.energy,
                ratio * column.correction,
                column.energyError(ratio));
    }
}
