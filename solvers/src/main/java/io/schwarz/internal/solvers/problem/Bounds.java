package io.schwarz.internal.solvers.problem;

import java.io.Serializable;

/** Lower and upper bounds on some entries, infinite where there is none. Without any, both arrays are empty. */
public record Bounds(double[] lower, double[] upper) implements Serializable {
    public static final Bounds NONE = new Bounds(new double[0], new double[0]);

    public boolean isEmpty() {
        return lower.length == 0;
    }

    /** The nearest value within the bounds of an entry. */
    public double clip(int entry, double value) {
        return value < lower[entry] ? lower[entry] : value > upper[entry] ? upper[entry] : value;
    }

    /** The nearest point within the bounds. */
    public double[] project(double[] x) {
        double[] point = new double[x.length];
        for (int i = 0; i < point.length; i++) {
            point[i] = clip(i, x[i]);
        }
        return point;
    }

    /** The largest t for which x + t d breaks no bound by more than {@code slack}. */
    public double largestStep(double[] x, double[] d, double slack) {
        double largest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < lower.length; i++) {
            double room = slack + (d[i] < 0 ? x[i] - lower[i] : upper[i] - x[i]);
            largest = d[i] != 0 && room < largest * Math.abs(d[i]) ? room / Math.abs(d[i]) : largest;
        }
        return largest;
    }
}
