package io.schwarz.internal.solvers.linear.laplacian;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Eliminating a node joins each pair of its neighbours by an edge of the weight w_i w_j / d, where d is its pivot. This draws a few edges
 * that have the same expectation, and that connect all those neighbours. Each neighbour, from the lightest up, is joined to a heavier one
 * that is drawn in proportion to its weight.
 */
public final class CliqueSampler {
    /** Takes the edges that are drawn. */
    public interface Edges {
        void add(int a, int b, double weight);
    }

    private final SplittableRandom random;
    private int size;
    private int[] nodes = new int[16];
    private double[] weights = new double[16];
    private int[] copies = new int[16];
    private long[] order = new long[16];

    /** The sum of the weights from each place in that order to the end. */
    private double[] tails = new double[17];

    public CliqueSampler(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Adds a neighbour, whose weight is above 0. Its edge is drawn as so many equal parts, which lowers the variance. */
    public void add(int node, double weight, int parts) {
        if (size == nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * size);
            weights = Arrays.copyOf(weights, 2 * size);
            copies = Arrays.copyOf(copies, 2 * size);
            order = new long[2 * size];
            tails = new double[2 * size + 1];
        }
        nodes[size] = node;
        weights[size] = weight;
        copies[size++] = parts;
    }

    /** Draws the edges among the neighbours that were added, and forgets those. */
    public void draw(double pivot, Edges edges) {
        for (int k = 0; k < size; k++) {
            // The leading bits of a positive double sort as it does, and the last 32 carry its place.
            order[k] = Double.doubleToRawLongBits(weights[k]) & -1L << 32 | k;
        }
        Arrays.sort(order, 0, size);
        tails[size] = 0;
        for (int k = size - 1; k >= 0; k--) {
            tails[k] = tails[k + 1] + weights[(int) order[k]];
        }
        for (int k = 0; k < size - 1; k++) {
            int own = (int) order[k];
            int parts = k == size - 2 ? 1 : copies[own];
            double weight = weights[own] / parts * (tails[k + 1] / pivot);
            for (int part = 0; part < parts; part++) {
                edges.add(nodes[own], nodes[(int) order[after(k)]], weight);
            }
        }
        size = 0;
    }

    /** Draws a later place, by bisection on the tails. */
    private int after(int place) {
        double drawn = random.nextDouble() * tails[place + 1];
        int low = place + 1;
        int high = size - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (tails[middle] > drawn) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
