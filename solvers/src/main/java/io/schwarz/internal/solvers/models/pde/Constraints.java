package io.schwarz.internal.solvers.models.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Group;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Dirichlet values and obstacles of an equation on a domain. They are stored relative to a constant level, so that
 * a small variation around a large value keeps its digits.
 */
final class Constraints implements Serializable {
    private static final long serialVersionUID = 1;
    /** Bounds and boundary values that should be equal, such as sin(pi) and 0, may differ by this. */
    private static final double ROUNDING = 1e-12;

    private final Domain domain;
    private final @Nullable Formula lower;
    private final @Nullable Formula upper;
    private final BitSet fixed = new BitSet();
    private final int[] fixedNodes;
    private final double[] fixedValues;
    private final double level;
    private final double typical;

    /** If no node is fixed, {@code otherLevel} gives the level. */
    Constraints(Domain domain, Equation equation, NaturalBoundary natural, DoubleSupplier otherLevel) {
        this.domain = domain;
        this.lower = equation.lower();
        this.upper = equation.upper();
        List<Equation.Assignment> assignments = Equation.Assignment.byPrecedence(equation.boundary());
        List<BitSet> sets = assignments.stream()
                .map(assignment -> nodesOf(domain, assignment, natural))
                .toList();
        sets.forEach(fixed::or);
        fixedNodes = fixed.stream().toArray();
        fixedValues = new double[fixedNodes.length];
        double[] xyz = domain.point();
        for (int i = 0; i < fixedNodes.length; i++) {
            int last = sets.size() - 1;
            while (!sets.get(last).get(fixedNodes[i])) {
                last--;
            }
            domain.position(fixedNodes[i], xyz);
            fixedValues[i] = boundaryValue(assignments.get(last).formula(), xyz);
        }
        level = fixedNodes.length > 0 ? level(fixedValues) : otherLevel.getAsDouble();
        typical = Arrays.stream(fixedValues).average().orElse(level);
        Arrays.setAll(fixedValues, i -> fixedValues[i] - level);
    }

    /** On a region of the domain, whose nodes have these numbers in the whole. */
    Constraints(Constraints whole, Domain region, int[] nodes) {
        domain = region;
        lower = whole.lower;
        upper = whole.upper;
        level = whole.level;
        typical = whole.typical;
        fixedNodes = IntStream.range(0, nodes.length)
                .filter(i -> whole.fixed.get(nodes[i]))
                .toArray();
        Arrays.stream(fixedNodes).forEach(fixed::set);
        fixedValues = Arrays.stream(fixedNodes)
                .mapToDouble(i -> whole.fixedValues[Arrays.binarySearch(whole.fixedNodes, nodes[i])])
                .toArray();
    }

    /**
     * The value nearest to 0 if all are within a factor of two, since their differences from it are then exact.
     * Otherwise the level is 0.
     */
    static double level(double[] values) {
        double low = Arrays.stream(values).min().orElse(0);
        double high = Arrays.stream(values).max().orElse(0);
        return high <= 2 * low ? low : low >= 2 * high ? high : 0;
    }

    /** What the boundary values, the bounds and the start are measured from. */
    double level() {
        return level;
    }

    /** A value that u may well take at a point: the mean of the boundary values, moved within the obstacles. */
    double typicalAt(double[] xyz) {
        return clamp(xyz, typical);
    }

    /** The nearest value to u that the obstacles allow at a point. Neither is measured from the level. */
    double clamp(double[] xyz, double u) {
        double high = upperAt(xyz);
        return Math.max(lowerAt(xyz, high), Math.min(high, u));
    }

    static BitSet nodesOf(Domain domain, Equation.Assignment assignment, NaturalBoundary natural) {
        String name = assignment.group();
        if (name == null) {
            return natural.remainingBoundary();
        }
        // Gmsh numbers the groups of each dimension apart, so a curve and a surface may both be "1".
        List<Group> named = domain.groups(name);
        List<Group> lowerDimensional = named.stream()
                .filter(group -> group.dimension() < domain.dimension())
                .toList();
        BitSet nodes = new BitSet();
        (lowerDimensional.isEmpty() ? named : lowerDimensional)
                .forEach(group -> Arrays.stream(group.nodes()).forEach(nodes::set));
        if (nodes.isEmpty()) {
            throw new InputException(
                    "The group '" + name + "' touches no cell of the mesh, so option `boundary` cannot fix u on it.");
        }
        return nodes;
    }

    private double boundaryValue(Formula formula, double[] xyz) {
        double value = formula.finiteAt(xyz);
        double high = upperAt(xyz);
        double low = lowerAt(xyz, high);
        if (exceeds(low, value) || exceeds(value, high)) {
            String side = value < low
                    ? "below option `lower`, which is " + Numbers.brief(low)
                    : "above option `upper`, which is " + Numbers.brief(high);
            throw formula.invalid(value, xyz, "that is " + side + " there, so no u satisfies both");
        }
        return value;
    }

    private static boolean exceeds(double a, double b) {
        return a - b > ROUNDING * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));
    }

    private double upperAt(double[] xyz) {
        return upper == null ? Double.POSITIVE_INFINITY : obstacle(upper, xyz, Double.NEGATIVE_INFINITY);
    }

    private double lowerAt(double[] xyz, double high) {
        if (lower == null) {
            return Double.NEGATIVE_INFINITY;
        }
        double low = obstacle(lower, xyz, Double.POSITIVE_INFINITY);
        if (exceeds(low, high)) {
            throw lower.invalid(low, xyz, "that is above " + upper + ", which is " + Numbers.brief(high) + " there");
        }
        return Math.min(low, high);
    }

    private static double obstacle(Formula formula, double[] xyz, double impossible) {
        double value = formula.at(xyz);
        if (value == impossible) {
            throw formula.invalid(value, xyz, "no u satisfies that");
        }
        return value;
    }

    BitSet fixed() {
        return fixed;
    }

    double[] fixedValues() {
        return fixedValues;
    }

    boolean isBounded() {
        return lower != null || upper != null;
    }

    /** The boundary values in a range of nodes, with 0 at the others. */
    double[] start(int from, int to) {
        double[] start = new double[to - from];
        for (int i = 0; i < fixedNodes.length; i++) {
            if (fixedNodes[i] >= from && fixedNodes[i] < to) {
                start[fixedNodes[i] - from] = fixedValues[i];
            }
        }
        return start;
    }

    /** The bounds at {@code count} nodes. Fixed nodes have none. */
    Bounds bounds(int count, IntUnaryOperator nodes) {
        if (!isBounded()) {
            return Bounds.NONE;
        }
        Bounds bounds = new Bounds(new double[count], new double[count]);
        double[] xyz = domain.point();
        for (int i = 0; i < count; i++) {
            int node = nodes.applyAsInt(i);
            domain.position(node, xyz);
            double high = fixed.get(node) ? Double.POSITIVE_INFINITY : upperAt(xyz);
            double low = fixed.get(node) ? Double.NEGATIVE_INFINITY : lowerAt(xyz, high);
            // Adding the level again must not round u past an obstacle.
            bounds.upper()[i] = level + (high - level) > high ? Math.nextDown(high - level) : high - level;
            bounds.lower()[i] =
                    Math.min(bounds.upper()[i], level + (low - level) < low ? Math.nextUp(low - level) : low - level);
        }
        return bounds;
    }
}
