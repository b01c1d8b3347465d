package io.schwarz.internal.solvers.schwarz.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AsynchronousTest {
    private static final String BOXES = " --grid 16 --subdomains 4x4 --overlap 1";

    private static double[] energies(String arguments) {
        return Cases.solve(arguments + " --tolerance 0 --max-iterations 12").history().stream()
                .mapToDouble(Iteration::objective)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"s4, false", "s4, true", "dome, false", "dome, true"})
    void withoutDelaysItIsBlockJacobi(String name, boolean simulated) {
        String problem = Cases.named(name) + BOXES;
        assertArrayEquals(
                energies(problem + " --method plain"),
                energies(problem + " --method asynchronous --max-delay 0 --simulate-delays " + simulated),
                1e-13);
    }

    @ParameterizedTest
    @CsvSource({
        "poisson, -0.0173513761569479",
        "s4, -0.0738771964757666",
        "ginzburg-landau, -131.194874802314",
        "dome, 1.37883292396821"
    })
    void itReachesTheReferenceMinimumWithinEveryBoundOnTheDelays(String name, double minimum) {
        for (int bound : new int[] {1, 4, 16}) {
            for (boolean simulated : new boolean[] {false, true}) {
                Result<double[]> result = Cases.solve(Cases.named(name) + BOXES + " --method asynchronous --max-delay "
                        + bound + " --simulate-delays " + simulated);
                assertEquals(Status.CONVERGED, result.status());
                assertEquals(minimum, result.objective(), 1e-9 * Math.abs(minimum));
                int longest = (Integer) result.facts().get("longest_delay");
                assertTrue(simulated ? longest == bound : longest <= bound, "a delay of " + longest);
            }
        }
    }

    @Test
    void simulatedDelaysRepeatFromTheSeed() {
        String run = "s-laplace" + BOXES + " --method asynchronous --simulate-delays true --seed ";
        assertArrayEquals(energies(run + 1), energies(run + 1));
        assertNotEquals(energies(run + 1)[12], energies(run + 2)[12]);
    }
}
