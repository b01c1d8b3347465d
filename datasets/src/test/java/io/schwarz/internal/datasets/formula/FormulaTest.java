package io.schwarz.internal.datasets.formula;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.Mutations;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
    private static final double[] POINT = {0.5, 2, -3};

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 + 2*3 - 4/8            | 6.5
            -y^2                     | -4
            2^3^2                    | 512
            y^-1                     | 0.5
            y**3                     | 8
            8/y/2 - 1 - 1            | 0
            .5e1 + 1.E-1             | 5.1
            x < y                    | 1
            x >= y                   | 0
            (x <= 0.5) + (y == 2) + (z != -3) | 2
            1 + x > y - 1            | 1
            sin(pi*x) + cos(0) + tan(0) | 2
            exp(log(y)) * sqrt(4)    | 4
            min(x, y, z) + max(x, y) + abs(z) | 2
            SIN(PI * X)              | 1
            \u22123 * --y            | -6
            """)
    void followsTheRulesOfMathematics(String text, double expected) {
        assertEquals(expected, Formula.parse("--source", text).at(POINT), 1e-15);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1 +        | at its end, a number
            (1 + x     | a ')' is missing
            1 + x)     | character 6, this ')' closes nothing
            2x         | character 2, an operator is expected
            1,5        | decimals are written with a point
            1 + foo(x) | character 5, 'foo' is unknown
            sin x      | '(' is expected after sin
            sin(x, y)  | sin takes one argument
            min(x)     | min takes two
            0 < x < 1  | comparisons do not chain
            x = 1      | equality is written ==
            """)
    void namesThePlaceAndCauseOfAFault(String text, String cause) {
        String message = assertThrows(InputException.class, () -> Formula.parse("--lower", text))
                .getMessage();
        assertTrue(message.startsWith("--lower '" + text + "'") && message.contains(cause), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqrt(z)", "sqrt(z) < 1", "max(1, log(z))", "0 * (1 / (y - 2))"})
    void notANumberIsAnErrorThatSaysWhere(String text) {
        Formula formula = Formula.parse("--source", text);
        assertTrue(assertThrows(InputException.class, () -> formula.at(POINT))
                .getMessage()
                .contains("NaN at (0.5, 2, -3)"));
    }

    @Test
    void depthIsLimitedButLengthIsNot() {
        for (String opening : List.of("(", "-", "sin(", "x^")) {
            assertThrows(InputException.class, () -> Formula.parse("--source", opening.repeat(50_000) + "x"));
        }
        assertEquals(
                25_000.5, Formula.parse("--source", "x+".repeat(50_000) + "x").at(POINT));
    }

    @Test
    void aDamagedFormulaGivesANumberOrAnInputError() throws IOException {
        Mutations.check(
                "max(-x^2, 1.5e-1) * (y >= pi) / sin(z + 2)".getBytes(StandardCharsets.UTF_8),
                bytes -> Formula.parse("--source", new String(bytes, StandardCharsets.UTF_8))
                        .at(POINT));
    }

    @Test
    void aFormulaThatIsWrittenOutHasItsValue() {
        Random random = new Random(4);
        for (int trial = 0; trial < 200; trial++) {
            String text = "x";
            double value = POINT[0];
            for (int depth = 0; depth < 12; depth++) {
                double c = random.nextDouble(0.5, 2);
                int kind = random.nextInt(5);
                text = List.of(
                                c + "-y*(" + text + ")",
                                "(" + text + ")/" + c + "/z",
                                "-cos(" + text + ")^2",
                                "min(" + text + "," + c + ")",
                                text + "+" + c)
                        .get(kind);
                value = new double[] {
                            c - 2 * value, value / c / -3, -Math.pow(Math.cos(value), 2), Math.min(value, c), value + c
                        }
                        [kind];
            }
            assertEquals(value, Formula.parse("--source", text).at(POINT), 1e-9, text);
        }
    }
}
