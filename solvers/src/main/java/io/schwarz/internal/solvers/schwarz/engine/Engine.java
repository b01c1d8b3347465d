package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Runs functions over the blocks of vectors and tasks over the subdomains. Vectors never change. Sums are taken in a
 * fixed order, so a rerun gives the same bits, and every engine gives the same results up to rounding.
 *
 * @param <L> what is kept for a subdomain
 * @param <V> a vector, wherever it lives
 */
public interface Engine<L, V> extends AutoCloseable {
    /** In place of a colour, selects all subdomains. */
    int ALL_COLOURS = -1;

    /** A function of the same block of some vectors. It leaves its arguments as they are. */
    interface BlockFunction<R> extends Serializable {
        R apply(VectorBlock block, List<double[]> vectors);
    }

    /** The sums of a task's vectors over the subdomains, and its tally. */
    record Outcome<V, R>(List<V> vectors, R tally) {}

    Splitting splitting();

    /**
     * The vector whose blocks the function gives. An entry may depend only on the entries of its own grain, such as its
     * row of a grid.
     */
    V map(List<V> vectors, BlockFunction<double[]> function);

    /** The function's result for each block, in order. */
    <R> List<R> collect(List<V> vectors, BlockFunction<R> function);

    /** Runs a task on the subdomains of one colour, or of all. */
    <R> Outcome<V, R> run(Task<L, R> task, int colour, List<V> inputs);

    default <R> Outcome<V, R> run(Task<L, R> task, List<V> inputs) {
        return run(task, ALL_COLOURS, inputs);
    }

    /** Runs a task on all subdomains, and defers its tally. The pass may then become a stage of the next job. */
    default Outcome<V, Supplier<double[]>> begin(Task<L, double[]> task, List<V> inputs) {
        Outcome<V, double[]> outcome = run(task, inputs);
        return new Outcome<>(outcome.vectors, outcome::tally);
    }

    /** The subdomains of each partition, if tasks on different partitions can run at once. Otherwise it is empty. */
    default List<BitSet> groups() {
        return List.of();
    }

    /** Whether each block is a range of consecutive entries. */
    default boolean holdsRanges() {
        return true;
    }

    /** A scope for freeing the vectors that are made from now on. */
    default Scope<V> scope() {
        return live -> {};
    }

    /** The names of the kernels that have run, joined by plus signs. */
    String kernels();

    /** The names of the kernels that have run on the driver and on the executors that hold these parts. */
    static String kernels(Workers workers, Parts<?> parts) {
        Set<String> names = new LinkedHashSet<>();
        if (!workers.isLocal()) {
            parts.collect(part -> new ArrayList<>(Kernels.inUse())).forEach(names::addAll);
        }
        names.addAll(Kernels.inUse());
        return String.join("+", names);
    }

    /** Frees whatever the engine holds. */
    @Override
    void close();
}
