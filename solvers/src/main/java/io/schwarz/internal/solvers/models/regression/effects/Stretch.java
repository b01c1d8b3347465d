package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import java.util.Arrays;

/**
 * Goes over a panel a few thousand rows at a time, in whole groups, so that the work on them is plain loops that stay in the cache. An array
 * over its rows counts from its own first row.
 */
final class Stretch {
    private static final int ROWS = 2048;

    final Panel panel;

    /** No stretch has more rows than this. */
    final int capacity;

    int firstGroup;
    int endGroup;
    int first;
    int size;

    Stretch(Panel panel) {
        this.panel = panel;
        int most = ROWS;
        for (int g = 0; g < panel.groups(); g++) {
            most = Math.max(most, panel.start()[g + 1] - panel.start()[g]);
        }
        capacity = most;
    }

    /** Moves to the next stretch, and says whether there was one. */
    boolean advance() {
        int[] start = panel.start();
        firstGroup = endGroup;
        first = start[firstGroup];
        while (endGroup < panel.groups() && (endGroup == firstGroup || start[endGroup + 1] - first <= ROWS)) {
            endGroup++;
        }
        size = start[endGroup] - first;
        return size > 0;
    }

    /** Writes each row's sum of the effects of its levels in the index. They stand from {@code at}. */
    void gather(double[] effects, int at, double[] rows) {
        Arrays.fill(rows, 0, size, 0);
        for (int[] codes : panel.codes()) {
            for (int i = 0; i < size; i++) {
                rows[i] += effects[at + codes[first + i]];
            }
        }
    }

    /** Adds each row's number to the sums of its levels in the index. They stand from {@code at}. */
    void scatter(double[] rows, double[] sums, int at) {
        for (int[] codes : panel.codes()) {
            for (int i = 0; i < size; i++) {
                sums[at + codes[first + i]] += rows[i];
            }
        }
    }

    /** Adds its group's effect to each row. */
    void addGroups(double[] effects, double[] rows) {
        int[] start = panel.start();
        for (int g = firstGroup; g < endGroup; g++) {
            for (int i = start[g] - first, end = start[g + 1] - first; i < end; i++) {
                rows[i] += effects[g];
            }
        }
    }

    /** Writes the margins without the groups' effects and the offsets, from the {@link Coefficients#rest} of a model with so many levels in its index. */
    void combine(double[] rest, int levels, double[] rows) {
        gather(rest, 0, rows);
        double intercept = rest[levels + panel.x().length];
        for (int i = 0; i < size; i++) {
            rows[i] += intercept;
        }
        for (int j = 0; j < panel.x().length; j++) {
            if (rest[levels + j] != 0) {
                DesignMatrix.addScaled(rest[levels + j], panel.x()[j], first, rows, 0, size);
            }
        }
    }

    /** Gives a batch its responses and its whole margins. */
    void load(double[] groups, double[] rest, int levels, Batch batch) {
        batch.size = size;
        combine(rest, levels, batch.margins);
        addGroups(groups, batch.margins);
        if (panel.offsets().length > 0) {
            DesignMatrix.addScaled(1, panel.offsets(), first, batch.margins, 0, size);
        }
        System.arraycopy(panel.y(), first, batch.responses, 0, size);
    }

    /** Writes a feature. The one after the last is the intercept's. */
    void feature(int j, double[] rows) {
        if (j < panel.x().length) {
            System.arraycopy(panel.x()[j], first, rows, 0, size);
        } else {
            Arrays.fill(rows, 0, size, 1);
        }
    }

    /** The sum of each row's number times one of its features. */
    double dot(double[] rows, int j, double[] scratch) {
        feature(j, scratch);
        return Dense.dot(rows, scratch, size);
    }

    /** A group's sum of h v, for curvatures h over the panel's rows. */
    double weighted(int group, double[] h, double[] rows) {
        double sum = 0;
        for (int row = panel.start()[group], end = panel.start()[group + 1]; row < end; row++) {
            sum += h[row] * rows[row - first];
        }
        return sum;
    }

    /** Replaces v by h (v - m), where m is the group's sum of h v over its pivot. That eliminates the groups' effects. */
    void project(double[] h, double[] inversePivots, double[] rows) {
        int[] start = panel.start();
        for (int g = firstGroup; g < endGroup; g++) {
            double mean = weighted(g, h, rows) * inversePivots[g];
            for (int row = start[g], end = start[g + 1]; row < end; row++) {
                rows[row - first] = h[row] * (rows[row - first] - mean);
            }
        }
    }
}
