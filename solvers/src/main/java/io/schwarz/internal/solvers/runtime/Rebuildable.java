package io.schwarz.internal.solvers.runtime;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A cached value that cannot be sent. Where Spark moves it to another executor, it is built again there. */
public final class Rebuildable<T> implements Serializable {
    private static final long serialVersionUID = 1;

    /** Makes the value. */
    public interface Builder<T> extends Serializable {
        T build();
    }

    private final Builder<T> builder;
    private transient @Nullable T value;

    /** Builds it at once, so that Spark counts its memory. */
    public Rebuildable(Builder<T> builder) {
        this.builder = builder;
        this.value = builder.build();
    }

    public synchronized T get() {
        if (value == null) {
            value = builder.build();
        }
        return value;
    }
}
