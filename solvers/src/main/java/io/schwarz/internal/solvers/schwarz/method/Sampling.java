package io.schwarz.internal.solvers.schwarz.method;

import java.util.Locale;

/** How likely each subspace is to be drawn. */
public enum Sampling {
    UNIFORM,
    WEIGHTED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
