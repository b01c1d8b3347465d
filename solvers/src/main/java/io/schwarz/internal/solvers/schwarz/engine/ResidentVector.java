package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.solvers.runtime.Parts;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A vector of the resident engine: either stored in the partitions, or a function of other vectors that the next job to
 * read it will evaluate.
 */
public final class ResidentVector {
    sealed interface Source permits Stored, Mapped {}

    /**
     * One of the windows that a job has left.
     *
     * @param sums for each partition, the summed values of its halo; null if the windows hold them already
     */
    record Stored(
            Parts<? extends EvaluationPlan.Windows> windows,
            int slot,
            @Nullable Parts<? extends EvaluationPlan.Windows> sums)
            implements Source {}

    record Mapped(Engine.BlockFunction<double[]> function, List<ResidentVector> inputs) implements Source {}

    /** How many vectors its engine had made before it. */
    final long age;

    Source source;

    ResidentVector(Source source, long age) {
        this.age = age;
        this.source = source;
    }

    /** Adds the stored parts that it depends on to a set, and returns how many deferred functions it depends on. */
    int addParts(Set<Parts<?>> parts, Set<ResidentVector> seen) {
        if (!seen.add(this)) {
            return 0;
        }
        if (source instanceof Mapped mapped) {
            return 1
                    + mapped.inputs.stream()
                            .mapToInt(input -> input.addParts(parts, seen))
                            .sum();
        }
        if (source instanceof Stored stored) {
            parts.add(stored.windows);
        }
        return 0;
    }
}
