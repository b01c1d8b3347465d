package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.datasets.rows.RowPartition;
import java.io.Serializable;
import java.util.List;

/** Runs passes over partitions of rows. Vectors with an entry for each row stay in the partitions. */
public interface RowEngine extends AutoCloseable {
    /** A vector that stays in the partitions, until a scope frees it or the engine closes. */
    interface Held {}

    /** What a pass is given for one partition: the small vectors whole, and its own piece of the held ones. */
    record Inputs(int partition, RowPartition rows, List<double[]> shared, List<double[]> held) {}

    /** Work on one partition. It changes none of its inputs, so it can be repeated. */
    interface Pass<R extends Serializable> extends Serializable {
        R on(Inputs inputs);
    }

    /** A partition's piece of a new held vector, and what it sends back. */
    record Piecewise<R extends Serializable>(double[] piece, R tally) implements Serializable {}

    /** A new held vector, and what the partitions sent back. */
    record Kept<R>(Held vector, List<R> tallies) {}

    /** A change of each partition's rows. */
    interface Change extends Serializable {
        RowPartition apply(RowPartition rows);
    }

    int partitions();

    /** How many tasks can run at once. */
    int cores();

    /** The results in the order of the partitions. */
    <R extends Serializable> List<R> run(Pass<R> pass, List<double[]> shared, List<Held> held);

    <R extends Serializable> Kept<R> keep(Pass<Piecewise<R>> pass, List<double[]> shared, List<Held> held);

    /** The vectors that are held from now on. */
    default Scope<Held> scope() {
        return live -> {};
    }

    /** Replaces the rows. */
    void change(Change change);

    /** Deals the rows out evenly to so many partitions, {@code compact} ones if asked. */
    void deal(int partitions, int width, boolean compact);

    @Override
    void close();
}
