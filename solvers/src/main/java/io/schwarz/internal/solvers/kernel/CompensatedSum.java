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

    /** Adds a product with its rounding error, by Dekker's splitting. */
    public void addProduct(double a, double b) {
        double product = a * b;
        add(product);
        double aHigh = high(a);
        double bHigh = high(b);
        error += (aHigh * bHigh - product) + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
    }

    private static double high(double value) {
        return Double.longBitsToDouble(Double.doubleToRawLongBits(value) & (-1L << 27));
    }

    public double value() {
        return Double.isFinite(sum) ? sum + error : sum;
    }
}
