package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * The steps by which a partition gets its windows of some {@link ResidentVector}s: it reads those that are stored, and
 * evaluates the functions that were deferred.
 */
final class EvaluationPlan implements Serializable {
    private static final long serialVersionUID = 1;

    /** What a job leaves in a partition. */
    interface Windows extends Serializable {
        List<Doubles> stored();
    }

    /** The sums over a partition's halo, for each output of a task. */
    record Sums(List<Doubles> stored) implements Windows {
        static Sums of(List<double[]> arrays) {
            return new Sums(arrays.stream().map(Doubles::new).toList());
        }
    }

    /** What a task leaves in a partition: windows, its outputs' values in the halo, and its tally. */
    record Results<R>(List<Doubles> stored, List<Doubles> haloValues, R tally) implements Windows {}

    private sealed interface Step extends Serializable {}

    /** Reads a window from one source, and sets its halo from the source {@code sums} unless that is -1. */
    private record Read(int source, int slot, int sums) implements Step {}

    /** Applies a function to earlier steps. */
    private record Apply(Engine.BlockFunction<double[]> function, int[] inputs) implements Step {}

    private final List<Step> steps = new ArrayList<>();
    private final int[] wanted;
    private final transient List<Parts<? extends Windows>> sources = new ArrayList<>();

    EvaluationPlan(List<ResidentVector> vectors) {
        Map<ResidentVector, Integer> known = new IdentityHashMap<>();
        wanted = vectors.stream().mapToInt(vector -> step(vector, known)).toArray();
    }

    private int step(ResidentVector vector, Map<ResidentVector, Integer> known) {
        Integer earlier = known.get(vector);
        if (earlier != null) {
            return earlier;
        }
        if (vector.source instanceof ResidentVector.Mapped mapped) {
            int[] inputs = mapped.inputs().stream()
                    .mapToInt(input -> step(input, known))
                    .toArray();
            steps.add(new Apply(mapped.function(), inputs));
        } else if (vector.source instanceof ResidentVector.Stored stored) {
            steps.add(new Read(
                    source(stored.windows()), stored.slot(), stored.sums() == null ? -1 : source(stored.sums())));
        }
        known.put(vector, steps.size() - 1);
        return steps.size() - 1;
    }

    private int source(Parts<? extends Windows> parts) {
        if (!sources.contains(parts)) {
            sources.add(parts);
        }
        return sources.indexOf(parts);
    }

    /** The stored parts that the plan reads. */
    List<Parts<? extends Windows>> sources() {
        return sources;
    }

    /** The wanted windows in a partition, from the sources' values there. */
    List<double[]> windows(ResidentPartition partition, IndexRuns shared, List<Windows> values) {
        List<double[]> made = new ArrayList<>();
        for (Step step : steps) {
            if (step instanceof Apply apply) {
                made.add(partition.map(
                        apply.function,
                        Arrays.stream(apply.inputs).mapToObj(made::get).toList()));
            } else if (step instanceof Read read) {
                double[] window =
                        values.get(read.source).stored().get(read.slot).values();
                if (read.sums >= 0) {
                    partition.setHalo(
                            window,
                            shared,
                            values.get(read.sums).stored().get(read.slot).values());
                }
                made.add(window);
            }
        }
        return Arrays.stream(wanted).mapToObj(made::get).toList();
    }
}
