package io.schwarz.internal.solvers.models.pde;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.solvers.Cases;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedEnergyTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --grid 32     | s-laplace                    | --density (ux^2+uy^2)^2/4
        --grid 24     | s-laplace --exponent 1.5     | --density (ux^2+uy^2)^0.75/1.5
        --grid 7x6x5  | s-laplace --exponent 3       | --density sqrt(ux^2+uy^2+uz^2)^3/3
        --mesh gear   | poisson --coefficient 1+x^2  | --density (1+x^2)*(ux^2+uy^2)/2
        --grid 24 --source 100 | ginzburg-landau     | --density (ux*ux+uy*uy)/2 --potential u^4/4
        """)
    void aFormulaGivesTheBuiltInAnswer(String domain, String builtIn, String typed) {
        double minimum = Cases.solve(builtIn + " " + domain).objective();
        Result<double[]> result = Cases.solve("quasilinear " + typed + " " + domain);
        assertEquals(Status.CONVERGED, result.status());
        assertEquals(minimum, result.objective(), 1e-9 * Math.abs(minimum));
    }

    @Test
    void theMinimalSurfaceOfScherkIsFoundToSecondOrder() {
        double[] errors = IntStream.of(16, 32)
                .mapToDouble(cells -> {
                    double[] u = Cases.solve(
                                    "quasilinear --density sqrt(1+ux^2+uy^2) --source 0 --boundary log(cos(y)/cos(x)) --tolerance 1e-14 --grid "
                                            + cells)
                            .solution();
                    return Math.abs(u[new Grid(cells, cells, 0).node(3 * cells / 4, cells / 2, 0)]
                            - Math.log(Math.cos(0.5) / Math.cos(0.75)));
                })
                .toArray();
        assertEquals(4, errors[0] / errors[1], 0.3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --density ux^2-uy^2                          | not convex
        --density (ux^2+uy^2-1)^2                    | not convex
        --density 1-cos(ux)+uy^2/100 --source 20     | not convex
        --density ux^2+uy^2 --potential -u^4         | not convex
        --density sqrt(1+ux^2+uy^2) --source 50      | no minimum
        """)
    void anEnergyThatCannotBeMinimisedIsRefused(String typed, String cause) {
        String message = assertThrows(InputException.class, () -> Cases.solve("quasilinear --grid 24 " + typed))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
