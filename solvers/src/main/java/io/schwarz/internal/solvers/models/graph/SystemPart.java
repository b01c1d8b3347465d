package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.graph.Components;
import io.schwarz.internal.solvers.graph.Fault;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.graph.Keys;
import io.schwarz.internal.solvers.graph.NodeValues;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One partition's rows of A x = b. A row is kept as (A x)_i = excess_i x_i + sum_j a_ij (x_j - x_i), in which a level that neighbours share
 * cancels exactly. Known unknowns keep their rows and their values, and are never moved.
 *
 * @param graph with the signs of the flipped unknowns applied, and the true diagonal
 * @param excess each row's sum
 * @param rhs one column for each right side, or one for all of them
 * @param known the known nodes, whose values are the rows of {@code values}
 * @param floating the nodes of components that nothing anchors
 * @param fixed the known nodes, and one pinned node of each such component
 * @param levels for each right side, the level from which the iterates of anchored nodes are measured, so that they keep their digits
 */
public record SystemPart(
        GraphPart graph,
        double[] excess,
        BitSet flipped,
        double[][] rhs,
        int[] known,
        double[][] values,
        BitSet floating,
        BitSet fixed,
        double[] levels)
        implements Serializable {
    /** A row's sum is rounding if it is below this share of its terms, or somewhat more in a very long row. */
    private static final double FLAT = 4e-15;

    /** The given data, with no sign flipped. Nodes that the right side does not list get {@code fill}. */
    public static SystemPart of(GraphPart graph, boolean laplacian, NodeValues rhs, double fill, NodeValues known) {
        double[][] b = new double[Math.max(1, rhs.columns().length)][];
        Arrays.setAll(b, c -> rhs.dense(graph, c, fill));
        int[] nodes = known.nodesIn(graph);
        BitSet fixed = new BitSet();
        Arrays.stream(nodes).forEach(fixed::set);
        GraphPart matrix = laplacian ? graph.withDegrees() : graph;
        return new SystemPart(
                matrix,
                laplacian ? new double[graph.size()] : rowSums(matrix),
                new BitSet(),
                b,
                nodes,
                known.columns(),
                new BitSet(),
                fixed,
                new double[0]);
    }

    /** The matrix of a correction that is 0 at some nodes, from the entries of a graph beside its diagonal and the rows' sums. */
    public static SystemPart ofCorrection(GraphPart graph, double[] excess, BitSet fixed) {
        double[] diagonal = Dense.combine(1, graph.withDegrees().diagonal(), 1, excess);
        return new SystemPart(
                graph.with(diagonal, graph.rows().values()),
                excess,
                new BitSet(),
                new double[][] {new double[excess.length]},
                new int[0],
                new double[0][],
                new BitSet(),
                fixed,
                new double[1]);
    }

    /** The same with one other right side. */
    public SystemPart withRhs(double[] b) {
        return new SystemPart(graph, excess, flipped, new double[][] {b}, known, values, floating, fixed, levels);
    }

    private static double[] rowSums(GraphPart graph) {
        SparseRows rows = graph.rows();
        double[] sums = new double[graph.size()];
        for (int i = 0; i < sums.length; i++) {
            CompensatedSum sum = new CompensatedSum();
            sum.add(graph.diagonal()[i]);
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                sum.add(rows.values()[e]);
            }
            sums[i] = Math.abs(sum.value()) <= rounding(graph, i) ? 0 : sum.value();
        }
        return sums;
    }

    private static double rounding(GraphPart graph, int row) {
        int length = graph.rows().start()[row + 1] - graph.rows().start()[row];
        return 2 * FLAT * Math.abs(graph.diagonal()[row]) * Math.max(1, Math.sqrt(length) / 8);
    }

    public int size() {
        return excess.length;
    }

    /**
     * What kind of rows a partition has, apart from those of known unknowns.
     *
     * @param dominant whether each diagonal entry is at least the sum of the other entries' sizes
     * @param positive whether any entry beside the diagonal is positive
     * @param balanced whether all rows add up to 0, those of known unknowns too
     * @param indefinite a diagonal entry that rules a minimum out
     */
    record Census(
            int nodes,
            boolean dominant,
            boolean positive,
            boolean balanced,
            @Nullable Fault indefinite) implements Serializable {}

    Census census() {
        SparseRows rows = graph.rows();
        boolean dominant = true;
        boolean positive = false;
        boolean balanced = Arrays.stream(excess).allMatch(sum -> sum == 0);
        Fault indefinite = null;
        for (int i = fixed.nextClearBit(0); i < size(); i = fixed.nextClearBit(i + 1)) {
            double margin = excess[i];
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                margin -= rows.values()[e] > 0 ? 2 * rows.values()[e] : 0;
            }
            positive |= margin < excess[i];

            dominant &= margin >= 0 || margin >= -2 * rounding(graph, i);
            double diagonal = graph.diagonal()[i];
            if (indefinite == null && (diagonal < 0 || (diagonal == 0 && rows.start()[i + 1] > rows.start()[i]))) {
                indefinite =
                        new Fault("its diagonal is " + Numbers.brief(diagonal) + " at " + Fault.ID, graph.keys()[i]);
            }
        }
        return new Census(size(), dominant, positive, balanced, indefinite);
    }

    /** A distinct seed for each node, the least for the largest diagonal. A pin there is held most firmly. */
    long[] seeds(int partition) {
        long[] seeds = new long[size()];
        Arrays.setAll(
                seeds,
                i -> (long) (Double.MAX_EXPONENT + 1 - Math.getExponent(graph.diagonal()[i])) << 52
                        | (long) partition << 32
                        | 2L * i + 2);
        return seeds;
    }

    static int partitionOf(long seed) {
        return (int) (seed >>> 32) & (1 << 20) - 1;
    }

    static int nodeOf(long seed) {
        return ((int) seed >>> 1) - 1;
    }

    /** The same, where a known node or a row that does not add up to 0 settles its component. */
    long[] anchors(int partition) {
        long[] seeds = seeds(partition);
        Arrays.setAll(seeds, i -> fixed.get(i) || excess[i] != 0 ? Components.SETTLED : seeds[i]);
        return seeds;
    }

    /** The system in the unknowns s_i x_i, where s_i is -1 for an odd label. */
    SystemPart signed(long[] labels) {
        double[] signs =
                Arrays.stream(labels).mapToDouble(label -> 1 - 2 * (label & 1)).toArray();
        GraphPart matrix =
                new GraphPart(graph.keys(), graph.diagonal(), graph.rows().scaled(signs, signs), graph.halo());
        BitSet odd = new BitSet();
        IntStream.range(0, size()).filter(i -> signs[i] < 0).forEach(odd::set);
        return new SystemPart(
                matrix,
                rowSums(matrix),
                odd,
                scaled(rhs, i -> signs[i]),
                known,
                scaled(values, k -> signs[known[k]]),
                floating,
                fixed,
                levels);
    }

    private static double[][] scaled(double[][] columns, IntToDoubleFunction factors) {
        return Arrays.stream(columns)
                .map(column -> IntStream.range(0, column.length)
                        .mapToDouble(i -> column[i] * factors.applyAsDouble(i) + 0.0)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Pins each component that has no anchor at the node whose seed its label is. */
    SystemPart pinned(int partition, long[] labels) {
        long[] seeds = seeds(partition);
        BitSet loose = new BitSet();
        BitSet held = (BitSet) fixed.clone();
        for (int i = 0; i < seeds.length; i++) {
            if (labels[i] != Components.SETTLED) {
                loose.set(i);
                held.set(i, labels[i] == seeds[i]);
            }
        }
        return new SystemPart(graph, excess, flipped, rhs, known, values, loose, held, levels);
    }

    /** The same, measured from a level for each right side. Unless those are 0, all rows must add up to 0. */
    SystemPart from(double[] origins) {
        return new SystemPart(graph, excess, flipped, rhs, known, values, floating, fixed, origins);
    }

    /** What an entry of an iterate stands for, before its sign is flipped back. A test vector has no level. */
    double absolute(int column, int node, double x) {
        return column >= levels.length || floating.get(node) ? x : x + levels[column];
    }

    private double solution(int column, int node, double x) {
        return flipped.get(node) ? 0 - absolute(column, node, x) : absolute(column, node, x);
    }

    /** The least and the greatest entry of the solution that an iterate stands for. */
    double[] ends(int column, double[] x) {
        boolean plain = flipped.isEmpty() && floating.isEmpty();
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < x.length; i++) {
            double value = plain ? x[i] : solution(column, i, x[i]);
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
        return plain
                ? new double[] {absolute(column, 0, least), absolute(column, 0, most)}
                : new double[] {least, most};
    }

    /** The first iterate of a right side. */
    double[] start(int column) {
        double[] x = new double[size()];
        for (int k = 0; k < known.length; k++) {
            x[known[k]] = values[Math.min(column, values.length - 1)][k] - levels[column];
        }
        return x;
    }

    /** A random error for the right side 0. Its mean is not 0, so it has smooth modes too. */
    double[] testVector() {
        double[] x = new double[size()];
        Arrays.setAll(x, i -> fixed.get(i) ? 0 : Keys.uniform(graph.keys()[i], -1));
        return x;
    }

    public double[] rhs(int column) {
        return rhs[Math.min(column, rhs.length - 1)];
    }

    /** Sets some rows of A x, where x includes the ghosts, and returns their share of x'Ax. */
    public double times(double[] x, double[] product, int from, int to) {
        int[] start = graph.rows().start();
        int[] columns = graph.rows().columns();
        double[] entries = graph.rows().values();
        double curvature = 0;
        for (int i = from; i < to; i++) {
            double own = x[i];
            double sum = excess[i] * own;
            double squares = 0;
            for (int e = start[i], end = start[i + 1]; e < end; e++) {
                double difference = x[columns[e]] - own;
                double term = entries[e] * difference;
                sum += term;
                squares += term * difference;
            }
            product[i] = sum;
            curvature += excess[i] * own * own - squares / 2;
        }
        return curvature;
    }

    /** The solution that some iterates stand for. The known values are as they were given. */
    NodeValues solution(double[][] iterates) {
        double[][] columns = new double[levels.length][size()];
        for (int c = 0; c < columns.length; c++) {
            for (int i = 0; i < size(); i++) {
                columns[c][i] = solution(c, i, iterates[c][i]);
            }
            for (int k = 0; k < known.length; k++) {
                double value = values[Math.min(c, values.length - 1)][k];
                columns[c][known[k]] = flipped.get(known[k]) ? 0 - value : value;
            }
        }
        return NodeValues.of(graph, columns);
    }
}
