package io.schwarz.internal.solvers.models.regression.factors;

import io.schwarz.internal.solvers.linear.laplacian.CliqueSampler;

/** A sparse vector that is summed entry by entry, and is reused. */
public final class SparseSum {
    public int length;
    public final int[] places;
    public final double[] values;
    private final int[] slots;

    public SparseSum(int size) {
        places = new int[size];
        values = new double[size];
        slots = new int[size];
    }

    public void add(int place, double value) {
        int slot = slots[place];
        if (slot < length && places[slot] == place) {
            values[slot] += value;
        } else {
            slots[place] = length;
            places[length] = place;
            values[length++] = value;
        }
    }

    /**
     * Adds -c c' / pivot to a matrix, where c is this vector and has no negative entry. That is a clique's Laplacian less a diagonal, and
     * the clique is replaced by a sample of its edges.
     */
    public void eliminateBySample(double pivot, CliqueSampler sampler, SparseGram matrix) {
        double total = 0;
        for (int e = 0; e < length; e++) {
            total += values[e];
        }
        for (int e = 0; e < length; e++) {
            if (values[e] > 0) {
                matrix.add(places[e], places[e], -values[e] * (total / pivot));
                sampler.add(places[e], values[e], 1);
            }
        }
        sampler.draw(pivot, matrix::addEdge);
    }
}
