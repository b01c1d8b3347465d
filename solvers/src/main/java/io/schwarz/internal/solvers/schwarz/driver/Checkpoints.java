package io.schwarz.internal.solvers.schwarz.driver;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a driver keeps its checkpoints. */
public interface Checkpoints {
    /** Whether one is wanted after this iteration, which may be the last. */
    boolean isDue(int iteration, boolean last);

    /** Stores a checkpoint, whose vectors the function writes. It may then throw, to end the run. */
    void save(int iteration, Function<VectorStore, Checkpoint> writer);

    /** The checkpoint to go on from, if there is one. */
    @Nullable
    Checkpoint latest();

    /** The version of its format. */
    int format();

    /** The store that holds its vectors. */
    VectorStore vectorStore();

    /** The error for a run whose option differs from that checkpoint's. */
    InputException mismatch(String option, @Nullable String then, @Nullable String now);
}
