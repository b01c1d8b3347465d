package io.schwarz.internal.solvers.models.pde;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Densities that read u as well as grad u. */
class JointDensityTest {
    private static final String MIXED =
            "quasilinear --density sqrt(1+(ux-u)^2+(uy+2*u)^2+uz^2)+(ux^2+uy^2+uz^2)/2+exp(u+x*uy/4)";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --grid 16 --source 100              | ginzburg-landau | (ux^2+uy^2)/2+u^4/4
        --grid 5x6x4 --source 100           | ginzburg-landau | (ux^2+uy^2+uz^2)/2+u^4/4
        --mesh gear --boundary 3+x/9        | ginzburg-landau | (ux^2+uy^2)/2+u^4/4
        --grid 16 --flux 0 --source 9*x     | ginzburg-landau | (ux^2+uy^2)/2+u^4/4
        --grid 16 --transfer 2 --ambient 5  | ginzburg-landau | (ux^2+uy^2)/2+u^4/4
        --grid 16 --source 100 --upper 2    | ginzburg-landau | (ux^2+uy^2)/2+u^4/4
        --grid 16 --boundary 1e6 --source 9 | quasilinear --density ux^2+uy^2 --potential exp(u-1e6) | ux^2+uy^2+exp(u-1e6)
        --grid 16 --flux 0 --source x       | quasilinear --density ux^2+uy^2 --potential u^2 | ux^2+uy^2+u^2/2 --potential u^2/2
        --grid 16 --flux 0 --lower x*y --source 0 | quasilinear --density ux^2+uy^2 --potential u | ux^2+uy^2+u
        """)
    void aTermInUAloneIsAPotential(String data, String other, String density) {
        Result<double[]> expected = Cases.solve(other + " " + data + " --tolerance 1e-13");
        Result<double[]> result = Cases.solve("quasilinear --density " + density + " " + data);
        Cases.assertWithinPromise(expected.solution(), result.solution(), result, density);
        assertEquals(expected.objective(), result.objective(), 1e-9 * Math.abs(expected.objective()));
    }

    /**
     * For W = |grad u|^2 / u, the function w = sqrt(u) is harmonic. For W = |grad u|^2 / 2 + (ux - u)^2 / 2, the
     * equation is u - 2 uxx - uyy - uzz = f, and its natural condition on the left and right is 2 ux = u.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        12x12 | 24x24    | (2+x*y)^2   | (ux^2+uy^2)/u --source 0 --lower 1 --boundary (2+x*y)^2
        12x12 | 24x24    | exp(x/2)*cos(pi*y) | (ux^2+uy^2+(ux-u)^2)/2 --flux 0 --source (0.5+pi^2)*exp(x/2)*cos(pi*y)
        4x4x4 | 8x8x8    | (3+x*y-sin(z)*exp(x)/3)^2 | (ux^2+uy^2+uz^2)/u --source 0 --lower 1 --boundary (3+x*y-sin(z)*exp(x)/3)^2
        """)
    void aManufacturedSolutionIsFoundToSecondOrder(String coarse, String fine, String exact, String density) {
        String arguments = "quasilinear --tolerance 1e-13 --density " + density + " --grid ";
        assertEquals(
                2, Math.log(error(arguments + coarse, exact) / error(arguments + fine, exact)) / Math.log(2), 0.25);
    }

    /** The error in L2 by the trapezoidal rule, up to a constant factor. */
    private static double error(String arguments, String exact) {
        Domain domain = Cases.domain(arguments);
        Result<double[]> result = Cases.solve(arguments);
        assertEquals(Status.CONVERGED, result.status());
        double[] u = Cases.problem(domain, arguments).scaling().solution(0, result.solution());
        Formula formula = Formula.parse("The solution", exact);
        double[] xyz = domain.point();
        double sum = 0;
        for (int node = 0; node < u.length; node++) {
            domain.position(node, xyz);
            long faces = Arrays.stream(xyz).filter(x -> x == 0 || x == 1).count();
            sum += Math.pow(u[node] - formula.at(xyz), 2) / Math.pow(2, faces);
        }
        return Math.sqrt(sum / domain.cellCount());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--grid 4x3", "--grid 3x2x3", "--mesh gear"})
    void theDerivativesAgreeWithDifferences(String domain) {
        String arguments = MIXED + " --boundary 1 --subdomains 1 " + domain;
        Terms terms = Cases.problem(Cases.domain(arguments), arguments)
                .split(Cases.options(arguments).layout())
                .builders()
                .make()
                .apply(0)
                .problem()
                .terms();
        int size = terms.sparsity().size();
        Random random = new Random(1);
        double[] u = random.doubles(size, 0, 0.05).toArray();
        double[] d = random.doubles(size, -1, 1).toArray();
        double h = 1e-7;
        Workspace workspace = new Workspace();
        double[] gradient = new double[size];
        double[] product = new double[size];
        terms.linearise(u, Smooth.UNDAMPED, gradient, workspace).multiply(d, product);
        double[] differences = new double[size];
        double[] moved = new double[size];
        double[] there = new double[size];
        for (double step : new double[] {h, -h}) {
            Arrays.setAll(moved, i -> u[i] + step * d[i]);
            terms.linearise(moved, Smooth.UNDAMPED, there, workspace);
            Arrays.setAll(differences, i -> differences[i] + there[i] / (2 * step));
        }
        assertArrayEquals(differences, product, 1e-6);
        assertEquals(
                (terms.change(u, d, h, workspace) - terms.change(u, d, -h, workspace)) / (2 * h),
                Dense.dot(gradient, d, size),
                1e-6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "plain",
                "momentum",
                "backtracking",
                "unified",
                "conjugate",
                "successive",
                "randomized",
                "asynchronous",
                "auto --decomposition nodal"
            })
    void aMethodKeepsThePromiseWithoutAFixedNode(String method) {
        String arguments = MIXED + " --grid 8 --flux 0 --source 9*x";
        double[] expected =
                Cases.solve(arguments + " --subdomains 1 --tolerance 1e-14").solution();
        Result<double[]> result = Cases.solve(arguments + " --subdomains 2x2 --tolerance 1e-8 --method " + method);
        Cases.assertWithinPromise(expected, result.solution(), result, method);
    }

    @Test
    void theFluxReadsUWithItsLevel() {
        String arguments = "quasilinear --grid 2 --density ((ux-u)^2+uy^2)/2 --boundary 7";
        double[] flux = new double[3];
        ((PdeProblem) Cases.problem(Cases.domain(arguments), arguments))
                .fluxes(node -> 1)
                .in(0, flux);
        assertArrayEquals(new double[] {8, 0, 0}, flux, 1e-14);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        (1+u^2)*(ux^2+uy^2)                   | not convex in u and grad u together at u =
        ux^2+uy^2+u*ux                        | not convex
        ux^2+uy^2+u^2+1.42*u*(ux+uy)          | not convex
        1e9*(ux^2+uy^2)-u^2                   | not convex
        ux^2+uy^2+u^2-abs(u)                  | not convex
        ux^2+uy^2+abs(u)                      | kink where u = 0
        ux^2+uy^2+u --flux 0                  | Nothing fixes u
        ux^2+uy^2+sqrt(1+u^2) --flux 0 --source 2 | no minimum
        """)
    void anEnergyThatCannotBeMinimisedIsRefused(String density, String cause) {
        String message = assertThrows(
                        InputException.class, () -> Cases.solve("quasilinear --grid 12 --density " + density))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
