package io.schwarz.internal.job.spark;

import io.schwarz.internal.solvers.engine.Engine;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;

/**
 * A vector of the resident engine: either stored in the partitions, or a function of other vectors that the next job to
 * read it will evaluate.
 */
public final class ResidentVector {
    sealed interface Source permits Stored, Mapped {}

    /**
     * One of the windows that a job has left.
     *
     * @param sums for each slab, the values at the entries that it shares; none if its own values are right already
     */
    record Stored(JavaRDD<? extends Parcel<?>> rdd, int slot, List<double[]> sums) implements Source {}

    record Mapped(Engine.BlockFunction<double[]> function, List<ResidentVector> inputs) implements Source {}

    /** How many vectors its engine had made before it. */
    final long age;

    Source source;

    ResidentVector(Source source, long age) {
        this.age = age;
        this.source = source;
    }

    /** Adds the ids of the RDDs that it needs. Returns how many functions stand between them and it. */
    int addRdds(Set<Integer> ids, Set<ResidentVector> seen) {
        if (!seen.add(this)) {
            return 0;
        }
        if (source instanceof Mapped mapped) {
            return 1
                    + mapped.inputs.stream()
                            .mapToInt(input -> input.addRdds(ids, seen))
                            .sum();
        }
        ids.add(((Stored) source).rdd.id());
        return 0;
    }
}
