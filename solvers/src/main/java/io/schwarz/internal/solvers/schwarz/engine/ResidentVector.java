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
     * @param sums for each slab, the values at the entries that it shares; null if its own values are right already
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

    /** Adds the parts that it needs. Returns how many functions stand between them and it. */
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
