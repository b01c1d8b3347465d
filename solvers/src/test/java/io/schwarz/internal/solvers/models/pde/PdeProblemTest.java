package io.schwarz.internal.solvers.models.pde;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Group;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.solvers.Cases;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PdeProblemTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            s-laplace --exponent 1              | --exponent must be greater than 1
            poisson --boundary inlet:1          | no group 'inlet'. The groups are: left, right, bottom, top.
            poisson --coefficient left:2        | needs a group of cells
            poisson --coefficient x-0.5         | it must be positive
            poisson --source 1/x                | is Infinity at (0, 0)
            poisson --lower sqrt(x-0.5)-9       | is NaN at (0, 0)
            poisson --lower 9*x*y*(1-x)*(1-y) --upper 0.5 | that is above --upper '0.5'
            poisson --lower 0.1                 | below --lower, which is 0.1 there
            s-laplace --exponent 1.001          | double precision cannot hold
            heat                                | no problem 'heat'
            """)
    void badDataAreRefusedWithTheCause(String arguments, String cause) {
        String message = assertThrows(InputException.class, () -> Cases.problem(Grid.parse("8"), arguments))
                .getMessage();
        assertTrue(OptionNames.asFlags(message).contains(cause), message);
    }

    @Test
    void everyPieceNeedsSomethingThatHoldsIt() {
        double[] points = {0, 0, 0, 1, 0, 0, 0, 1, 0, 5, 0, 0, 6, 0, 0, 5, 1, 0};
        Mesh apart = new Mesh(
                2,
                points,
                new int[] {0, 1, 2, 3, 4, 5},
                List.of(new Group("wall", 1, 1, new int[] {0, 1}, new int[0], new int[] {0, 1})));
        for (String loose : List.of("", " --lower -1")) {
            String message = assertThrows(
                            InputException.class, () -> Cases.problem(apart, "poisson --boundary wall:0" + loose))
                    .getMessage();
            assertTrue(message.contains("Nothing fixes u on the piece of the mesh at (5, 0)"), message);
        }
        assertEquals(
                2, Cases.solve(apart, "poisson --boundary wall:0 --upper 2").solution()[4], 1e-9);
        assertEquals(
                2,
                Cases.solve(apart, "ginzburg-landau --boundary wall:0 --source 8")
                        .solution()[4],
                1e-4);
    }
}
