package io.schwarz.internal.solvers.schwarz.newton;

/**
 * Minimises a convex phi with phi(0) = 0 over [0, limit], from values alone and the slope at 0. The caller evaluates
 * each {@link #trial} and {@link #tell}s the value, so that one pass over the data can serve several searches.
 */
public final class LineSearch {
    private static final int MAX_TRIALS = 80;

    private double slope;
    private double limit;
    private double accuracy;
    // The minimum lies between left and right, and best has the least value so far.
    private double left;
    private double leftValue;
    private double best;
    private double bestValue;
    private double right;
    private double rightValue;
    private double trial;
    private int trials;

    /** Begins at a guess. The search ends when a parabola puts the minimum within the given relative distance. */
    public LineSearch start(double slopeAtZero, double guess, double largestStep, double relativeAccuracy) {
        slope = slopeAtZero;
        limit = largestStep;
        accuracy = relativeAccuracy;
        left = 0;
        leftValue = 0;
        best = 0;
        bestValue = 0;
        right = Double.POSITIVE_INFINITY;
        trial = Math.min(guess, limit);
        trials = slope < 0 ? 0 : MAX_TRIALS;
        return this;
    }

    public boolean isDone() {
        return trials >= MAX_TRIALS;
    }

    public double trial() {
        return trial;
    }

    /** The best step so far, which is 0 if none lowered the value. */
    public double step() {
        return best;
    }

    public double change() {
        return bestValue;
    }

    public void tell(double value) {
        record(Double.isNaN(value) ? Double.POSITIVE_INFINITY : value);
        trials++;
        double vertex = vertex();
        if (best == 0) {
            // The values of a high power mislead the parabola, so shrink by no more than a bounded factor.
            trial = Math.max(Math.min(vertex, right / 2), right / (trials < 3 ? 10 : 100));
            trials = right < 1e-40 ? MAX_TRIALS : trials;
        } else if (right == Double.POSITIVE_INFINITY) {
            trial = Math.min(Math.min(vertex, best * (trials < 4 ? 4 : 30)), limit);
            // With two points before it, a flat parabola may still fall for a long way.
            finishIf(Math.abs(trial - best) <= accuracy * best);
            trial = Math.max(trial, (left + best) / 2);
        } else if (isMisleading()) {
            bisect();
        } else {
            trial = vertex;
            finishIf(Math.abs(vertex - best) <= accuracy * best);
        }
    }

    /** A lopsided bracket puts the vertex next to the best point, wherever the minimum is. */
    private boolean isMisleading() {
        boolean overshot = left == 0 && bestValue > 0.15 * slope * best;
        return overshot || right > 5 * best || rightValue - bestValue > -3 * bestValue;
    }

    /** Halves the wider side on a logarithmic scale. The tangent at 0 may show that little is to be had on the left. */
    private void bisect() {
        double near = Math.max(left, best / 4);
        // The sides are often equal, and then rounding must not choose between them.
        double end = bestValue > 0.75 * slope * best && best / near > 1.01 * right / best ? near : right;
        trial = Math.sqrt(best * end);
        finishIf(Math.abs(end - best) <= accuracy * best);
    }

    private void finishIf(boolean done) {
        trials = done ? MAX_TRIALS : trials;
    }

    private void record(double value) {
        if (value < bestValue) {
            if (trial > best) {
                left = best;
                leftValue = bestValue;
            } else {
                right = best;
                rightValue = bestValue;
            }
            best = trial;
            bestValue = value;
        } else if (trial > best) {
            right = trial;
            rightValue = value;
        } else {
            left = trial;
            leftValue = value;
        }
    }

    /** The minimum of the parabola through the three nearest data, of which the slope at 0 may be one. */
    private double vertex() {
        if (best == 0) {
            return parabola(0, 0, slope, right, rightValue / right);
        }
        double chord = (bestValue - leftValue) / (best - left);
        return right == Double.POSITIVE_INFINITY
                ? parabola(0, left, left == 0 ? slope : leftValue / left, best, chord)
                : parabola(left, best, chord, right, (rightValue - bestValue) / (right - best));
    }

    /** The vertex of a parabola, from the slopes of its chords over [a, b] and [b, c]. */
    private static double parabola(double a, double b, double first, double c, double second) {
        return second > first ? (a + b) / 2 - first * (c - a) / (2 * (second - first)) : Double.POSITIVE_INFINITY;
    }
}
