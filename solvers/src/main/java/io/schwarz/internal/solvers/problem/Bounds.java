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

    public boolean touches(int entry, double value) {
        return value <= lower[entry] || value >= upper[entry];
    }
}
