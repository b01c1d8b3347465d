package io.schwarz.internal.solvers.driver;

import io.schwarz.internal.solvers.space.Notes;

/**
 * Tells a run that has stalled from one that is slow. Progress is a new low of the decrement, or a fall of the energy
 * far beyond what such decrements give by themselves, as when momentum carries a run across a plateau.
 */
final class StallWatch {
    private static final int PATIENCE = 300;
    private static final int PATIENCE_AT_ROUNDING = 20;

    private double lowest = Double.POSITIVE_INFINITY;
    private double fallen;
    private int iteration;
    private int lastProgress;

    /** Records a step, and says whether the run has now gone without progress for as long as it made some. */
    boolean after(double change, double decrement, double objective) {
        iteration++;
        fallen -= change;
        int idle = iteration - lastProgress;
        double rounding = Math.ulp(objective);
        if (decrement < 0.9 * lowest || fallen > Math.max(10.0 * idle * lowest, 100 * rounding)) {
            lowest = Math.min(lowest, decrement);
            lastProgress = iteration;
            fallen = 0;
            return false;
        }
        boolean atRounding = lowest < rounding && Math.abs(fallen) < rounding;
        return !Double.isFinite(objective)
                || idle >= (atRounding ? PATIENCE_AT_ROUNDING : Math.max(PATIENCE, lastProgress));
    }

    void note(Notes<?> notes) {
        notes.put("watch", lowest, fallen, iteration, lastProgress);
    }

    void recall(Notes<?> notes) {
        double[] values = notes.values("watch");
        lowest = values[0];
        fallen = values[1];
        iteration = (int) values[2];
        lastProgress = (int) values[3];
    }
}
