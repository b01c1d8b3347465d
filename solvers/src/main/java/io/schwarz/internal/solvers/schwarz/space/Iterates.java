package io.schwarz.internal.solvers.schwarz.space;

import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import java.util.List;

/** What the driver needs of a model's vectors: to store them in a checkpoint, and to free them. */
public interface Iterates<V> {
    /** Writes a vector to the store, and returns its parts there. */
    List<VectorStore.Part> store(V x, VectorStore store);

    /** The vector that was stored in these parts. */
    V fetch(List<VectorStore.Part> parts, VectorStore store);

    /** A scope for freeing the vectors that are made from now on. */
    default Scope<V> scope() {
        return live -> {};
    }
}
