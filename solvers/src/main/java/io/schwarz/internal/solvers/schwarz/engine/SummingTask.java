package io.schwarz.internal.solvers.schwarz.engine;

/** A task whose tally is an array of sums. By default the array is empty, and the task has one output. */
public interface SummingTask<L> extends Task<L, double[]> {
    @Override
    default int outputs() {
        return 1;
    }

    @Override
    default double[] emptyTally() {
        return new double[0];
    }

    @Override
    default void merge(double[] sums, double[] later) {
        add(sums, later);
    }

    /** Adds one array to another, entry by entry. */
    static void add(double[] sums, double[] later) {
        add(sums, later, sums.length);
    }

    /** The same for the first entries only, since an array from a workspace may be longer than is needed. */
    static void add(double[] sums, double[] later, int count) {
        for (int i = 0; i < count; i++) {
            sums[i] += later[i];
        }
    }
}
