package io.schwarz.internal.solvers.schwarz.method;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Compares with minima and iteration counts that an independent implementation found. */
class ReferenceTest {
    /** Tables 1 and 2 of Park, "Accelerated additive Schwarz methods for convex optimization with adaptive restart". */
    @ParameterizedTest
    @CsvFileSource(resources = "/published-iterations.csv", numLinesToSkip = 1)
    void momentumTakesThePublishedIterations(String name, int grid, int side, int iterations, double minimum) {
        assertEquals(
                iterations,
                iterationsToMinimum(name, grid, side, "--overlap 2 --levels 2 --method momentum", iterations, minimum));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/reference-iterations.csv", numLinesToSkip = 1)
    void everyMethodTakesTheReferenceIterations(
            String name, int levels, String method, int iterations, double minimum) {
        // Under bounds, rounding decides which trial steps are feasible.
        boolean sensitive = List.of("discs", "dome").contains(name)
                && List.of("backtracking", "unified").contains(method);
        int slack = sensitive ? iterations / 4 : 0;
        assertEquals(
                iterations,
                iterationsToMinimum(
                        name,
                        64,
                        8,
                        "--overlap 4 --levels " + levels + " --method " + method,
                        iterations + slack,
                        minimum),
                slack);
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/reference-minima.csv", numLinesToSkip = 1)
    void autoReachesTheCertifiedMinimum(String name, int grid, double minimum) {
        Result<double[]> result = Cases.solve(Cases.named(name) + " --grid " + grid);
        assertEquals(Status.CONVERGED, result.status());
        assertEquals(minimum, result.objective(), 1e-9 * Math.abs(minimum));
    }

    private static int iterationsToMinimum(String name, int grid, int side, String options, int most, double minimum) {
        Result<double[]> result = Cases.solve(Cases.named(name) + " --grid " + grid + " --subdomains " + side + "x"
                + side + " " + options + " --tolerance 0 --max-iterations " + (most + 3));
        return result.history().stream()
                .filter(row -> row.objective() - minimum < 1e-8)
                .mapToInt(Iteration::number)
                .findFirst()
                .orElse(-1);
    }
}
