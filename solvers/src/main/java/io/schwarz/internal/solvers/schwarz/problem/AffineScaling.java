package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The map from the solver's vector v to the solution, x = origin + unit * v. The origin carries whatever is large and
 * known, so that rounding and tolerances apply only to the unknown part.
 *
 * @param length how many entries belong to the solution; any further ones are the solver's own
 * @param level the origin of most entries
 * @param origins the origin of each entry, or an empty array if all have the level
 * @param units the unit of each entry, or an empty array if all are 1
 */
public record AffineScaling(int length, double level, double[] origins, double[] units) implements Serializable {
    /** The scaling with one origin for all entries, and no change of units. */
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

    /** The solution at consecutive entries, which begin at {@code first}. */
    public double[] solution(int first, double[] values) {
        double[] solution = new double[values.length];
        Arrays.setAll(solution, i -> solution(first + i, values[i]));
        return solution;
    }
}
