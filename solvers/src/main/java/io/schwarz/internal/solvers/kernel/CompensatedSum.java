package io.schwarz.internal.solvers.kernel;

import java.io.Serializable;

/** A sum that carries its rounding error along, by Neumaier's rule. */
public final class CompensatedSum implements Serializable {
    private static final long serialVersionUID = 1;

    private double sum;
    private double error;

    public void add(double term) {
        double next = sum + term;
        error += Math.abs(sum) >= Math.abs(term) ? (sum - next) + term : (term - next) + sum;
        sum = next;
    }

    public double value() {
        return Double.isFinite(sum) ? sum + error : sum;
    }
}
