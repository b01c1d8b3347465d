package io.schwarz.internal.solvers.models.pde;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A constant in u or in the energy changes no solution. The reference is Newton's method on one subdomain, without them. */
class LevelTest {
    private static double[] answer(String arguments, Result<double[]> result) {
        return Cases.problem(Cases.domain(arguments), arguments).scaling().solution(0, result.solution());
    }

    private static void assertRaises(String plain, String raised, double level) {
        String direct = plain + " --subdomains 1 --method successive --tolerance 0 --max-iterations 4";
        Result<double[]> result = Cases.solve(raised);
        Cases.assertWithinPromise(
                answer(direct, Cases.solve(direct)),
                Arrays.stream(answer(raised, result)).map(u -> u - level).toArray(),
                result,
                raised);
    }

    @Tag("slow")
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "PEACEMAN_RACHFORD")
    void aConstantChangesNoSolution(MethodName method) {
        SplittableRandom random = new SplittableRandom(method.ordinal());
        String grid = " --grid 20 --subdomains 4x4";
        for (String problem : List.of(
                "poisson --source 1e-3 --boundary L",
                "s-laplace --boundary left:L+y/4",
                "s-laplace --exponent 1.5 --boundary L+x*y",
                "poisson --source 0 --boundary L --lower L+1-16*((x-0.5)^2+(y-0.5)^2)",
                "quasilinear --density sqrt(1+ux^2+uy^2) --potential (u-L)^2 --boundary L")) {
            double level = (random.nextBoolean() ? 1 : -1) * Math.rint(Math.pow(10, random.nextDouble(1, 6)));
            assertRaises(
                    problem.replace("L", "0") + " --grid 20",
                    problem.replace("L", "(" + level + ")") + grid + " --method " + method,
                    level);
        }
        String typed = "quasilinear --density C+(ux^2+uy^2)/2";
        assertRaises(
                typed.replace("C", "0") + " --grid 20",
                typed.replace("C", "1e" + random.nextInt(4, 20)) + grid + " --method " + method,
                0);
    }

    @Test
    void aRiseThatIsLostInItsLevelConvergesButIsLoose() {
        Result<double[]> result = Cases.solve("poisson --grid 32 --source 1e-6 --boundary 1e9");
        assertEquals(Status.CONVERGED, result.status());
        assertTrue(result.isLoose());
    }

    @Test
    void boundaryValuesAndObstaclesSurviveTheLevelExactly() {
        String arguments = "poisson --grid 16 --source -900 --boundary 0.7+x/3 --lower 0.001";
        double[] u = answer(arguments, Cases.solve(arguments));
        assertEquals(0.7 + 1.0 / 3, u[16]);
        double least = Arrays.stream(u).min().orElseThrow();
        assertTrue(least >= 0.001 && least < 0.001 + 1e-15, "" + least);
    }
}
