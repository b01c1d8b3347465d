package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** What one partition of the broadcast engine adds to a task's outcome: only the entries that it touched. */
record Contribution<R>(IndexRuns footprint, Doubles[] vectors, R tally) implements Serializable {
    /** Runs a task on whole vectors. The footprint holds all entries to which it may add on these subdomains. */
    static <L, R> Contribution<R> of(Task<L, R> task, List<L> subdomains, IndexRuns footprint, List<double[]> inputs) {
        double[][] outputs = new double[task.outputs()][footprint.span()];
        R tally = task.sweep(subdomains, new Exchange(inputs, 0, outputs, footprint.first()));
        Doubles[] packed = Arrays.stream(outputs)
                .map(output -> footprint.runs().length == 2 ? output : footprint.pack(output, footprint.first()))
                .map(Doubles::new)
                .toArray(Doubles[]::new);
        return new Contribution<>(footprint, packed, tally);
    }

    /** Adds up the contributions of all partitions, in their order, into vectors of this size. */
    static <R> Engine.Outcome<double[], R> sum(Task<?, R> task, List<Contribution<R>> contributions, int size) {
        double[][] vectors = new double[task.outputs()][size];
        R tally = task.emptyTally();
        for (Contribution<R> contribution : contributions) {
            for (int i = 0; i < vectors.length; i++) {
                contribution.footprint.addTo(vectors[i], contribution.vectors[i].values());
            }
            task.merge(tally, contribution.tally);
        }
        return new Engine.Outcome<>(List.of(vectors), tally);
    }
}
