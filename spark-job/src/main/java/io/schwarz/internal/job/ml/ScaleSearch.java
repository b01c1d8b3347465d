package io.schwarz.internal.job.ml;

/** The secant method for the scale of L2 that its own fit asks for. It works on logarithms, where the map is nearly straight. */
final class ScaleSearch {
    /** The map's slope is taken to be at most this, so that a step is at most five times that of the plain iteration. */
    private static final double STEEPEST = 0.8;

    private PenaltyScale scale;
    private double formerUsed = Double.NaN;
    private double formerDue = Double.NaN;

    ScaleSearch(PenaltyScale first) {
        scale = first;
    }

    /** The scale to try. */
    PenaltyScale scale() {
        return scale;
    }

    /** Is told the scale that the fit under the present one has asked for. */
    void advance(PenaltyScale wanted) {
        double used = Math.log(scale.l2());
        double due = Math.log(wanted.l2());
        double slope = (due - formerDue) / (used - formerUsed);
        double next =
                Double.isFinite(slope) ? Math.exp(used + (due - used) / (1 - Math.min(slope, STEEPEST))) : wanted.l2();
        scale = new PenaltyScale(wanted.l1(), next, wanted.reweighted());
        formerUsed = used;
        formerDue = due;
    }
}
