package io.schwarz.internal.solvers.runtime;

import java.util.Collection;

/** The vectors made since some moment. Those on executors must be freed by hand: no collector there sees the driver. */
public interface Scope<V> {
    /** Frees all of them that these do not need. */
    void keepOnly(Collection<V> live);
}
