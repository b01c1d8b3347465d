package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How a vector v stands for the answer: x = origin + unit v. The origin carries whatever is large and known, so that
 * rounding and tolerances apply to the part that is not.
 *
 * @param length how many entries belong to the answer; any further ones are the solver's own
 * @param level the origin of most entries
 * @param origins each entry's, or none if all have the level
 * @param units each entry's, or none if all are 1
 */
public record AffineScaling(int length, double level, double[] origins, double[] units) implements Serializable {
    /** With one origin, and no change of units. */
    public static AffineScaling at(int length, double level) {
        return new AffineScaling(length, level, new double[0], new double[0]);
    }

    public double origin(int entry) {
        return origins.length == 0 ? level : origins[entry];
    }

    public double unit(int entry) {
        return units.length == 0 ? 1 : units[entry];
    }

    public double solution(int entry, double value) {
        return origin(entry) + unit(entry) * value;
    }

    /** The answer for consecutive entries. */
    public double[] solution(int first, double[] values) {
        double[] solution = new double[values.length];
        Arrays.setAll(solution, i -> solution(first + i, values[i]));
        return solution;
    }
}
