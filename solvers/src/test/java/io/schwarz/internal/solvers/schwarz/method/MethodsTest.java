package io.schwarz.internal.solvers.schwarz.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.assembly.SummedEnergy;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MethodsTest {
    static Stream<String> problems() {
        return Stream.of(
                "poisson --grid 20x14 --subdomains 4x3 --coefficient 1+99*(x>0.4)",
                "s-laplace --grid 7x6x5 --subdomains 8",
                "s-laplace --exponent 1.5 --grid 16 --subdomains 4x4 --boundary left:y",
                "ginzburg-landau --source 100 --grid 16 --subdomains 9 --upper 3",
                Cases.named("discs") + " --grid 32 --subdomains 4x4",
                "s-laplace --exponent 3 --mesh gear --source -5 --lower -0.15 --subdomains 40");
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("problems")
    void theEnergyNeverRises(String problem) {
        for (String method : List.of(
                "plain",
                "backtracking",
                "successive",
                "conjugate",
                "auto",
                "randomized --batch 5 --sampling weighted")) {
            for (String variant : List.of(" --levels 1", " --levels 2 --local-steps 1")) {
                String arguments = problem + variant + " --tolerance 0 --max-iterations 25 --method " + method;
                List<Iteration> rows = Cases.solve(arguments).history();
                assertEquals(26, rows.size());
                for (int k = 1; k < rows.size(); k++) {
                    assertTrue(rows.get(k).objective() <= rows.get(k - 1).objective(), arguments + " at " + k);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("problems")
    void everyMethodReachesOneMinimumWithinTheBoundsAndReportsItsEnergy(String problem) {
        double minimum = Cases.solve(problem + " --tolerance 1e-13").objective();
        try (Engine<SmoothSubdomain, double[]> engine = Cases.engine(Cases.domain(problem), problem)) {
            for (MethodName method : EnumSet.range(MethodName.AUTO, MethodName.RANDOMIZED)) {
                Result<double[]> result = Cases.minimise(engine, problem + " --tolerance 1e-8 --method " + method);
                assertEquals(Status.CONVERGED, result.status(), method.toString());
                assertEquals(minimum, result.objective(), 1e-7 * Math.abs(minimum), method.toString());
                assertEquals(
                        new SummedEnergy<>(engine).at(result.solution()),
                        result.objective(),
                        1e-13 * Math.abs(minimum));
                assertArrayEquals(new BlockVectors<>(engine).project(result.solution()), result.solution());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"fine-gear, ''", "fine-gear, --overlap 1", "shaken-cube, ''"})
    void twoLevelsKeepTheIterationsFromGrowingWithTheSubdomains(String mesh, String overlap) {
        String arguments = "poisson --method conjugate --levels 2 --mesh " + mesh + " " + overlap + " --subdomains ";
        int few = Cases.solve(arguments + 16).iterations();
        int many = Cases.solve(arguments + 256).iterations();
        assertTrue(many <= 1.5 * few, few + " then " + many);
    }
}
