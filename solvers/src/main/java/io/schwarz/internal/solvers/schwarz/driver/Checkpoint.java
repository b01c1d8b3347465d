package io.schwarz.internal.solvers.schwarz.driver;

import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import java.util.List;
import java.util.Map;

/**
 * A run after some iteration.
 *
 * @param phase how many spaces the driver had finished with
 * @param options those that decide the iterates, as resolved
 */
public record Checkpoint(
        int phase,
        int iteration,
        Map<String, String> options,
        Map<String, double[]> numbers,
        Map<String, List<VectorStore.Part>> vectors) {}
