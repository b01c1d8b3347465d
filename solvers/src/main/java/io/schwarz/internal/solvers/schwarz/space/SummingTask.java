package io.schwarz.internal.solvers.schwarz.space;

import io.schwarz.internal.solvers.schwarz.engine.Task;

/** A task whose tally is some plain sums. Unless it says otherwise, it has none, and one output. */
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

    static void add(double[] sums, double[] later) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += later[i];
        }
    }
}
