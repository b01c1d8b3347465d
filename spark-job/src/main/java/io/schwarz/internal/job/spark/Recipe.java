package io.schwarz.internal.job.spark;

import io.schwarz.internal.solvers.engine.Doubles;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.engine.Footprint;
import io.schwarz.internal.solvers.engine.Slab;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** How each slab gets its windows of some resident vectors: from stored ones, and by functions of those. */
final class Recipe implements Serializable {
    private static final long serialVersionUID = 1;

    /** What a job leaves in a partition. */
    record Windows(List<Doubles> stored, Report report) implements Serializable {}

    /** What it sends to the driver: its outputs at the shared entries, and its tally. */
    record Report(List<Doubles> rims, Object tally) implements Serializable {}

    /** What the driver sends to one slab. */
    record Mail(Footprint shared, List<Doubles> sums) implements Serializable {}

    /** Reads a slot of an element and mends it by a mail's sums (-1 for none), or applies a function to earlier steps. */
    private record Step(
            int element, int slot, int sums, Engine.@Nullable BlockFunction<double[]> function, int[] inputs)
            implements Serializable {}

    /** The slab and its mail come before the stored elements. */
    private static final int LEADING = 2;

    private final List<Step> steps = new ArrayList<>();
    private final int[] wanted;
    private final transient List<JavaRDD<? extends Parcel<?>>> rdds = new ArrayList<>();
    private final transient List<List<double[]>> sums = new ArrayList<>();

    Recipe(List<ResidentVector> vectors) {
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
            steps.add(new Step(0, 0, 0, mapped.function(), inputs));
        } else if (vector.source instanceof ResidentVector.Stored stored) {
            if (!rdds.contains(stored.rdd())) {
                rdds.add(stored.rdd());
            }
            int mail = stored.sums().isEmpty() ? -1 : sums.size();
            if (mail >= 0) {
                sums.add(stored.sums());
            }
            steps.add(new Step(LEADING + rdds.indexOf(stored.rdd()), stored.slot(), mail, null, new int[0]));
        }
        known.put(vector, steps.size() - 1);
        return steps.size() - 1;
    }

    /** The RDDs that it reads. */
    List<JavaRDD<? extends Parcel<?>>> rdds() {
        return rdds;
    }

    Mail mail(int slab, Footprint shared) {
        return new Mail(
                shared, sums.stream().map(all -> new Doubles(all.get(slab))).toList());
    }

    /** The wanted windows, on an executor. */
    List<double[]> windows(Slab slab, List<Serializable> elements) {
        Mail mail = (Mail) elements.get(1);
        List<double[]> made = new ArrayList<>();
        for (Step step : steps) {
            if (step.function != null) {
                made.add(slab.map(
                        step.function,
                        Arrays.stream(step.inputs).mapToObj(made::get).toList()));
                continue;
            }
            double[] window =
                    ((Windows) elements.get(step.element)).stored.get(step.slot).values();
            if (step.sums >= 0) {
                slab.mend(window, mail.shared, mail.sums.get(step.sums).values());
            }
            made.add(window);
        }
        return Arrays.stream(wanted).mapToObj(made::get).toList();
    }
}
