package io.schwarz.internal.solvers.runtime;

import java.util.Collection;

/**
 * The vectors made since some moment. Those on executors must be freed explicitly, because the garbage collector there
 * cannot see what the driver still refers to.
 */
public interface Scope<V> {
    /** Frees all of them that these do not need. */
    void keepOnly(Collection<V> live);
}
