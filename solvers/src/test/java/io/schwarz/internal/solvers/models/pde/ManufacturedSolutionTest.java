package io.schwarz.internal.solvers.models.pde;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Group;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.Meshes;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Linear elements converge with order 2 in the mean square. */
class ManufacturedSolutionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | poisson --source 2*pi^2*sin(pi*x)*sin(pi*y)                                | sin(pi*x)*sin(pi*y)
            2 | poisson --coefficient 1+x --source -exp(x+y)*(3+2*x)                       | exp(x+y)
            2 | s-laplace --exponent 4 --source -12*exp(3*(x+y))                           | exp(x+y)
            2 | s-laplace --exponent 1.5 --source -2^(-1/4)*exp((x+y)/2)                   | exp(x+y)
            2 | ginzburg-landau --source exp(3*(x+y))-2*exp(x+y)                           | exp(x+y)
            3 | poisson --source 3*pi^2*sin(pi*x)*sin(pi*y)*sin(pi*z)                      | sin(pi*x)*sin(pi*y)*sin(pi*z)
            3 | s-laplace --exponent 3 --source -6*sqrt(3)*exp(2*(x+y+z))                  | exp(x+y+z)
        2 | poisson --source -2*exp(x+y) --transfer 2 --ambient exp(x+y)*1.5 --ambient left:exp(y)/2 --ambient bottom:exp(x)/2 | exp(x+y)
        3 | s-laplace --exponent 3 --source -2*exp(2*x) --boundary left:1 --flux right:exp(2) | exp(x)
        """)
    void theErrorFallsFourfoldAsTheCellsHalve(int dimension, String equation, String exact) {
        for (boolean shaken : new boolean[] {false, true}) {
            double[] errors = new double[2];
            for (int level = 0; level < 2; level++) {
                int cells = (dimension == 2 ? 24 : 9) << level;
                Grid grid = new Grid(cells, cells, dimension == 2 ? 0 : cells);
                errors[level] = error(shaken ? Meshes.shaken(grid) : grid, equation + " --boundary " + exact, exact);
            }
            assertEquals(2, Math.log(errors[0] / errors[1]) / Math.log(2), 0.25);
        }
    }

    @Test
    void sidesWithoutAValueAreInsulated() {
        assertEquals(
                0,
                error(
                        Meshes.shaken(new Grid(20, 9, 0)),
                        "s-laplace --source 0 --boundary left:1 --boundary right:3",
                        "1+2*x"),
                1e-7);
    }

    @Test
    void aMaterialsCoefficientHoldsOnItsCellsAlone() {
        Mesh square = new Grid(8, 8, 0).toMesh();
        List<Group> groups = new ArrayList<>(square.groups());
        groups.add(new Group("lower", 9, 2, new int[0], IntStream.range(0, 64).toArray(), new int[0]));
        Mesh mesh = new Mesh(2, square.points(), square.cells(), groups);
        String layers = "poisson --source 0 --boundary bottom:0 --boundary top:2 --coefficient lower:6 --coefficient 2";
        assertEquals(0, error(mesh, layers, "max(y,3*y-1)"), 1e-7);
    }

    private static double error(Domain domain, String arguments, String exact) {
        Result<double[]> result = Cases.solve(domain, arguments + " --tolerance 1e-15");
        assertEquals(Status.CONVERGED, result.status());
        Formula formula = Formula.parse("exact", exact);
        double[] xyz = new double[3];
        double sum = 0;
        double level = Cases.problem(domain, arguments).scaling().level();
        for (int node = 0; node < domain.nodeCount(); node++) {
            domain.position(node, xyz);
            sum += Math.pow(level + result.solution()[node] - formula.at(xyz), 2);
        }
        return Math.sqrt(sum / domain.cellCount());
    }
}
