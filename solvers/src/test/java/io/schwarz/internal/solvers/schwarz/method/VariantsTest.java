package io.schwarz.internal.solvers.schwarz.method;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Other subspaces and other local problems lead to the same minimum. */
class VariantsTest {
    private static void assertSameMinimum(String problem, String variant) {
        double minimum = Cases.solve(problem + " --tolerance 1e-13").objective();
        Result<double[]> result = Cases.solve(problem + " " + variant);
        assertEquals(Status.CONVERGED, result.status(), variant);
        assertEquals(minimum, result.objective(), 1e-9 * Math.abs(minimum), variant);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"successive", "conjugate"})
    void nodalIterationsHardlyGrowWithTheGrid(String method) {
        String arguments = "poisson --decomposition nodal --tolerance 1e-8 --method " + method + " --grid ";
        int coarse = Cases.solve(arguments + 32).iterations();
        int fine = Cases.solve(arguments + 1024).iterations();
        assertTrue(fine <= 1.5 * coarse, coarse + " then " + fine);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "s-laplace --grid 37x22 --boundary left:y",
                "poisson --grid 9x8x10",
                "poisson --grid 24 --upper 0.05"
            })
    void theNodalDecompositionWorksOnAnyGrid(String problem) {
        for (String method : List.of("auto", "unified", "asynchronous")) {
            assertSameMinimum(problem, "--decomposition nodal --method " + method);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"dome", "discs"})
    void splitAndSharedConstraintsGiveOneAnswer(String name) {
        for (String method : List.of("auto", "plain", "unified", "conjugate")) {
            assertSameMinimum(
                    Cases.named(name) + " --grid 24 --subdomains 3x3 --overlap 2",
                    "--constraints split --method " + method);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--damping 2 --method backtracking",
                "--damping 0.7 --method unified",
                "--damping 1.5 --method successive",
                "--local-steps gradient --method unified"
            })
    void inexactLocalProblemsChangeThePathButNotTheMinimum(String variant) {
        String problem = "s-laplace --grid 16 --subdomains 4x4 --upper 0.2";
        assertSameMinimum(problem, variant);
        String once = problem + " --tolerance 0 --max-iterations 2 ";
        assertNotEquals(
                Cases.solve(once + variant.substring(variant.indexOf("--method")))
                        .objective(),
                Cases.solve(once + variant).objective(),
                1e-6);
    }
}
