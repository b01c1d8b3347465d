package io.schwarz.internal.solvers.schwarz.space;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The numbers and vectors from which a run can go on. Their names are part of the format of checkpoints. */
public record SavedState<V>(Map<String, double[]> numbers, Map<String, V> vectors) {
    public SavedState() {
        this(new TreeMap<>(), new TreeMap<>());
    }

    public SavedState<V> put(String name, double... values) {
        numbers.put(name, values);
        return this;
    }

    /** Adds a vector, unless it is null. */
    public SavedState<V> putVector(String name, @Nullable V vector) {
        if (vector != null) {
            vectors.put(name, vector);
        }
        return this;
    }

    public double[] values(String name) {
        return Objects.requireNonNull(numbers.get(name), name);
    }

    public double value(String name) {
        return values(name)[0];
    }

    public V vector(String name) {
        return Objects.requireNonNull(vectors.get(name), name);
    }

    public @Nullable V optional(String name) {
        return vectors.get(name);
    }
}
