package io.schwarz.internal.solvers.schwarz.driver;

import io.schwarz.internal.solvers.schwarz.space.SavedState;

/**
 * Tells a run that has stalled from one that is slow. Progress is a new low of the decrement, or a fall of the energy
 * far beyond what such decrements give by themselves, as when momentum carries a run across a plateau.
 */
final class StallDetector {
    private static final int PATIENCE = 300;
    private static final int PATIENCE_AT_ROUNDING = 20;

    /** A long run is judged by means of this many decrements: at rounding, single ones set new lows for ever. */
    private static final int BLOCK = 25;

    private double lowest = Double.POSITIVE_INFINITY;
    private double fallen;
    private double blockSum;
    private int iteration;
    private int lastProgress;

    /**
     * Records a step, and says whether the run has now gone without progress for as long as it made some.
     *
     * @param met whether the objective has met the tolerance; its rounding then says nothing of what is left to gain
     */
    boolean after(double change, double decrement, double objective, boolean met) {
        iteration++;
        fallen -= change;
        double level = decrement;
        if (iteration > PATIENCE) {
            blockSum += decrement;
            if (iteration % BLOCK != 0) {
                return false;
            }
            level = blockSum / BLOCK;
            blockSum = 0;
            lowest = iteration == PATIENCE + BLOCK ? Math.max(lowest, level) : lowest;
        }
        int idle = iteration - lastProgress;
        double rounding = Math.ulp(objective);

        if (level < 0.9 * lowest || fallen > Math.max(10.0 * idle * lowest, 100 * rounding)) {
            lowest = Math.min(lowest, level);
            lastProgress = iteration;
            fallen = 0;
            return false;
        }
        boolean atRounding = !met && lowest < rounding && Math.abs(fallen) < rounding;
        return idle >= (atRounding ? PATIENCE_AT_ROUNDING : Math.max(PATIENCE, lastProgress));
    }

    void note(SavedState<?> notes) {
        notes.put("watch", lowest, fallen, iteration, lastProgress, blockSum);
    }

    void recall(SavedState<?> notes) {
        double[] values = notes.values("watch");
        lowest = values[0];
        fallen = values[1];
        iteration = (int) values[2];
        lastProgress = (int) values[3];
        blockSum = values.length > 4 ? values[4] : 0; // format 1 has none
    }
}
