package io.schwarz.internal.solvers.schwarz.newton;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class LineSearchTest {
    /** phi(t) = (t / m)^p / p - t / m has its minimum 1 / p - 1 at m. */
    @Test
    void findsHalfOfTheGainOrAGoldsteinStepAtAnyScaleAndPower() {
        for (double power : new double[] {1.2, 2, 4, 10, 30}) {
            for (double minimum = 1e-12; minimum < 1e12; minimum *= 3.7) {
                LineSearch search = new LineSearch().start(-1 / minimum, 1, Double.POSITIVE_INFINITY, 0.2);
                while (!search.isDone()) {
                    search.tell(Math.pow(search.trial() / minimum, power) / power - search.trial() / minimum);
                }
                // A step that gains half of what the slope promises cannot be told from a parabola's minimum.
                boolean goldstein = Math.abs(search.change() * minimum / search.step() + 0.5) < 0.13;
                assertTrue(
                        goldstein || search.change() <= 0.5 * (1 / power - 1),
                        power + " " + minimum + " " + search.step());
            }
        }
    }

    @Test
    void keepsToItsLimitAndToZeroUphill() {
        LineSearch search = new LineSearch().start(-1, 1, 3, 0.2);
        while (!search.isDone()) {
            search.tell(-search.trial());
        }
        assertEquals(3, search.step());
        assertTrue(search.start(1, 1, 3, 0.2).isDone());
        assertEquals(0, search.step());
    }
}
