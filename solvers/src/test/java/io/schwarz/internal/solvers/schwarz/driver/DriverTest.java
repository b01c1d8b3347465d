package io.schwarz.internal.solvers.schwarz.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.EnumSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DriverTest {
    private static final String INCLUSION = "--coefficient 1+1e6*((x-.45)^2+(y-.4)^2<.05)";

    /** One subdomain is Newton's method with a direct solver: no decomposition, coarse space or rate is involved. */
    private static double minimum(String problem) {
        return Cases.solve(problem + " --subdomains 1 --method successive --tolerance 0 --max-iterations 3")
                .objective();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "poisson --mesh graded",
                "s-laplace --mesh graded",
                "poisson --grid 96 " + INCLUSION,
                "s-laplace --grid 48 " + INCLUSION,
                "poisson --grid 96 --coefficient 1+1e6*(sin(23*x)*sin(19*y)>0)",
                "poisson --mesh gear " + INCLUSION,
                "s-laplace --grid 48 --exponent 1.2",
                "s-laplace --grid 48 --exponent 10",
                "s-laplace --mesh gear --exponent 1.2",
                "s-laplace --mesh gear --exponent 10",
                "s-laplace --mesh shaken-cube --exponent 10",
                "s-laplace --grid 48 --exponent 10 --source 0 --boundary x*y+sin(3*x)",
                "s-laplace --grid 48 --exponent 1.2 --source exp(-200*((x-.3)^2+(y-.3)^2))",
                "poisson --grid 512x8"
            })
    @Tag("slow")
    void hardProblemsConvergeWithNoOptions(String problem) {
        Result<double[]> result = Cases.solve(problem);
        assertEquals(Status.CONVERGED, result.status());
        assertTrue(result.iterations() < 80, result.iterations() + " iterations");
        assertEquals(minimum(problem), result.objective(), 1e-9 * Math.abs(result.objective()));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "poisson --grid 48 --subdomains 12x12",
                "s-laplace --grid 24 --subdomains 6x6",
                "poisson --grid 32 --subdomains 8x8 --source 0 --lower 1-16*((x-0.5)^2+(y-0.5)^2)",
                "poisson --grid 48 --subdomains 12x12 --source 1+1000*sin(50*x)*sin(50*y)"
            })
    void convergedIsTrueOnOneLevel(String problem) {
        double minimum = minimum(problem);
        for (MethodName method : EnumSet.range(MethodName.AUTO, MethodName.RANDOMIZED)) {
            for (double tolerance : new double[] {1e-2, 1e-5, 1e-10}) {
                Result<double[]> result =
                        Cases.solve(problem + " --levels 1 --method " + method + " --tolerance " + tolerance);
                assertEquals(Status.CONVERGED, result.status(), method + " " + tolerance);
                assertEquals(minimum, result.objective(), 10 * tolerance * Math.abs(minimum), method + " " + tolerance);
            }
        }
    }

    /** On one level the inclusion rises a million times more slowly than the rest, and the local decrements all but vanish. */
    @ParameterizedTest
    @ValueSource(strings = {"plain", "backtracking", "successive"})
    void aPlateauIsNotTakenForTheMinimum(String method) {
        Result<double[]> result = Cases.solve(
                "poisson --grid 48 --subdomains 6x6 --levels 1 --tolerance 1e-4 " + INCLUSION + " --method " + method);
        assertEquals(Status.STALLED, result.status());
        assertTrue(result.error() > 0.1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "poisson --source 0",
                "poisson --source 0 --boundary 1",
                "s-laplace --source 0 --boundary 300",
                "poisson --source -1 --lower 0"
            })
    void aMinimumOfZeroIsReached(String problem) {
        Result<double[]> result = Cases.solve(problem + " --grid 40");
        assertEquals(Status.CONVERGED, result.status());
        assertEquals(0, result.objective(), 1e-13 * result.history().get(0).objective());
    }

    @Test
    void aToleranceBelowRoundingStalls() {
        assertEquals(
                Status.STALLED,
                Cases.solve("s-laplace --grid 32 --tolerance 1e-30").status());
    }

    @Test
    void aRunThatBlowsUpReturnsItsBestIterate() {
        Result<double[]> result = Cases.solve("poisson --grid 32 --subdomains 4x4 --method plain --step 1.5");
        assertEquals(Status.STALLED, result.status());
        assertEquals(
                result.history().stream()
                        .mapToDouble(Iteration::objective)
                        .filter(Double::isFinite)
                        .min()
                        .orElseThrow(),
                result.objective());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void theIterationLimitIsNoSuccess(int limit) {
        Result<double[]> result = Cases.solve("s-laplace --grid 32 --max-iterations " + limit);
        assertEquals(Status.ITERATION_LIMIT, result.status());
        assertEquals(limit, result.iterations());
    }

    @ParameterizedTest
    @ValueSource(strings = {"s-laplace --grid 96", "poisson --grid 96 --upper 0.05", "poisson --grid 20x20x20"})
    void moreLevelsChangeNeitherTheAnswerNorTheIterations(String problem) {
        String fine = problem + (problem.contains("x") ? " --subdomains 10x10x10" : " --subdomains 24x24");
        Result<double[]> two = Cases.solve(fine + " --levels 2");
        Result<double[]> four = Cases.solve(fine + " --levels 4");
        assertEquals(two.objective(), four.objective(), 1e-10);
        assertEquals(two.iterations(), four.iterations(), 1);
    }
}
