package io.schwarz.internal.solvers.schwarz.driver;

import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import java.util.List;
import java.util.Map;

/**
 * The saved state of a run after some iteration.
 *
 * @param phase how many models the driver had finished with
 * @param options the options that decide the iterates, with every choice made
 */
public record Checkpoint(
        int phase,
        int iteration,
        Map<String, String> options,
        Map<String, double[]> numbers,
        Map<String, List<VectorStore.Part>> vectors) {}
