package io.schwarz.internal.partitioners.coarse;

import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.partitioners.subdomain.BoxDecomposition;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Linear elements on the corners of a grid's subdomains, whose boxes are cut into simplices as the grid's are. */
public final class GridCoarseSpace implements CoarseSpace {
    private static final long serialVersionUID = 1;

    private final Grid grid;
    private final int[][] intervals = new int[3][];
    // How far each index is along the diagonal of its box, which runs from (1, 0, 0) to (0, 1, 1).
    private final double[][] fractions = new double[3][];
    private final int[] strides;
    private final int[] functionAtCorner;
    private final int size;
    private final int[][] cuts;

    /** The hat functions of the corners that are not fixed. Whole sides of the grid are fixed or free. */
    public GridCoarseSpace(Grid grid, BoxDecomposition boxes, BitSet fixed) {
        this.grid = grid;
        this.cuts = new int[][] {boxes.cuts(0), boxes.cuts(1), boxes.cuts(2)};
        for (int axis = 0; axis < 3; axis++) {

            intervals[axis] = boxes.intervals(axis);
            fractions[axis] = new double[intervals[axis].length];
            for (int i = 0; i < fractions[axis].length; i++) {
                int a = intervals[axis][i];
                fractions[axis][i] = (axis == 0 ? cuts[axis][a + 1] - i : i - cuts[axis][a])
                        / Math.max(1.0, cuts[axis][a + 1] - cuts[axis][a]);
            }
        }
        strides = new int[] {1, boxes.cuts(0).length, boxes.cuts(0).length * boxes.cuts(1).length};
        functionAtCorner = new int[strides[2] * boxes.cuts(2).length];
        int count = 0;
        for (int corner = 0; corner < functionAtCorner.length; corner++) {
            functionAtCorner[corner] = corner / strides[2] > grid.nz() || fixed.get(node(corner)) ? -1 : count++;
        }
        size = count;
    }

    private int node(int corner) {
        return grid.node(
                cuts[0][corner % strides[1]], cuts[1][corner % strides[2] / strides[1]], cuts[2][corner / strides[2]]);
    }

    /** The node at which each function is 1. */
    int[] centres() {
        return IntStream.range(0, functionAtCorner.length)
                .filter(corner -> functionAtCorner[corner] >= 0)
                .map(this::node)
                .toArray();
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int longestRow() {
        return 4;
    }

    @Override
    public int row(int unknown, int[] functions, double[] values) {
        int line = unknown / (grid.nx() + 1);
        int k = line / (grid.ny() + 1);
        simplex(unknown - line * (grid.nx() + 1), line - k * (grid.ny() + 1), k, functions, values);
        int length = 0;
        for (int c = 0; c < 4; c++) {
            if (values[c] > 0 && functionAtCorner[functions[c]] >= 0) {
                functions[length] = functionAtCorner[functions[c]];
                values[length++] = values[c];
            }
        }
        return length;
    }

    @Override
    public void addTo(double[] target, int first, double[] coefficients) {
        double[] atCorners = new double[functionAtCorner.length];
        for (int corner = 0; corner < atCorners.length; corner++) {
            atCorners[corner] = functionAtCorner[corner] < 0 ? 0 : coefficients[functionAtCorner[corner]];
        }
        int length = grid.nx() + 1;
        for (int line = first / length; line * length < first + target.length; line++) {
            int offset = line * length - first;
            addLine(
                    atCorners,
                    line % (grid.ny() + 1),
                    line / (grid.ny() + 1),
                    target,
                    offset,
                    Math.max(0, -offset),
                    Math.min(length, target.length - offset));
        }
    }

    /** Along x within a box, the function is linear but for a kink where x passes each of the other two fractions. */
    private void addLine(double[] atCorners, int j, int k, double[] target, int offset, int from, int to) {
        double high = Math.max(fractions[1][j], fractions[2][k]);
        double low = Math.min(fractions[1][j], fractions[2][k]);
        int near = strides[1] * intervals[1][j] + strides[2] * intervals[2][k];
        int middle = near + (fractions[1][j] >= fractions[2][k] ? strides[1] : strides[2]);
        int far = near + strides[1] + strides[2];
        for (int i = from; i < to; ) {
            int a = intervals[0][i];
            double origin = (1 - high) * atCorners[near + a + 1]
                    + (high - low) * atCorners[middle + a + 1]
                    + low * atCorners[far + a + 1];
            double firstSlope = atCorners[far + a] - atCorners[far + a + 1];
            double secondSlope = atCorners[middle + a] - atCorners[middle + a + 1];
            double thirdSlope = atCorners[near + a] - atCorners[near + a + 1];
            for (; i < to && intervals[0][i] == a; i++) {
                double x = fractions[0][i];
                double upToLow = x < low ? x : low;
                double upToHigh = x < high ? x : high;
                target[offset + i] += origin
                        + firstSlope * upToLow
                        + secondSlope * (upToHigh - upToLow)
                        + thirdSlope * (x - upToHigh);
            }
        }
    }

    /** The corners around a node and its barycentric coordinates: the path takes the axes by falling fraction. */
    private void simplex(int i, int j, int k, int[] corners, double[] weights) {
        double x = fractions[0][i];
        double y = fractions[1][j];
        double z = fractions[2][k];
        boolean xFirst = x >= y && x >= z;
        boolean zLast = z <= x && z <= y;
        double most = xFirst ? x : y >= z ? y : z;
        double least = zLast ? z : y <= x ? y : x;
        double middle = xFirst ? (zLast ? y : z) : zLast ? x : y >= z ? z : y <= x ? x : y;
        corners[0] = intervals[0][i] + 1 + strides[1] * intervals[1][j] + strides[2] * intervals[2][k];
        corners[1] = corners[0] + (xFirst ? -1 : y >= z ? strides[1] : strides[2]);
        corners[3] = corners[0] - 1 + strides[1] + strides[2];
        corners[2] = corners[3] - (zLast ? strides[2] : y <= x ? strides[1] : -1);
        weights[0] = 1 - most;
        weights[1] = most - middle;
        weights[2] = middle - least;
        weights[3] = least;
    }
}
