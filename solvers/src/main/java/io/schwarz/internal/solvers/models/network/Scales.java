package io.schwarz.internal.solvers.models.network;

import java.io.Serializable;

/**
 * The orders of magnitude from which the interior-point method starts.
 *
 * @param flow a large flow
 * @param price a large marginal cost
 * @param leak the conductance from each node to the ground that makes the Newton systems definite; it acts on the steps alone, so it moves no solution
 * @param leastFlow the size against which a node with less flow is measured
 */
record Scales(double flow, double price, double leak, double leastFlow) implements Serializable {

    /** The product of each slack and its multiplier at the start. */
    double barrier() {
        return flow * price;
    }
}
