package io.schwarz.internal.solvers.schwarz.estimate;

/**
 * The error that an entry of a solution may have, given the tolerance and the rounding of the solution itself. An
 * estimate has two parts: what conjugate gradients have found of the error, and a bound on the rest.
 *
 * @param size the largest magnitude of an entry, as it is written out
 * @param departure the largest magnitude of an entry, measured from the origin as the iterate holds it
 * @param range the greatest entry less the least
 * @param goal the error that is allowed, as a share of the range
 */
public record ErrorBudget(double size, double departure, double range, double goal) {
    /** The least steps of an estimate. A rough correction can hide a far larger smooth error, which they bring out. */
    public static final int LEAST_STEPS = 3;

    /** The safety factor on the part of the error that has been found. */
    public static final double MARGIN = 2;

    /** The units in the last place that an iterate can be expected to come within. */
    static final double ULPS = 16;

    /** The error that rounding alone explains. */
    double rounding() {
        return Math.max(ULPS * Math.ulp(departure), Math.ulp(size) / 8);
    }

    /** The error that is allowed in the iterate, before the solution is rounded to be written. */
    public double allowed() {
        return Math.max(goal * range - Math.ulp(size) / 2, rounding());
    }

    /** An error of the iterate with that last rounding, as a share of the range, or of a constant solution's size. */
    public double relative(double error) {
        double scale = range == 0 && error <= rounding() ? size : range;
        return size == 0 && error == 0 ? 0 : (error + Math.ulp(size) / 2) / scale;
    }

    /** Whether more steps could bring an estimate within what is allowed, or change it by much. */
    public static boolean isOpen(double found, double rest, double allowed) {
        return found + rest > allowed && rest > found / 4 && Double.isFinite(rest);
    }
}
