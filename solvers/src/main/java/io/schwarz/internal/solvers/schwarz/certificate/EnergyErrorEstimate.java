package io.schwarz.internal.solvers.schwarz.certificate;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.Arrays;

/**
 * Estimates E(u) - E* from the history, as the larger of two figures.
 *
 * <p>The decrement D is the error divided by a condition number. Each earlier iterate shows a value of that number: how
 * far the energy has fallen since, over its D. The first figure is the present D times twice the largest such value.
 *
 * <p>The second continues the energy's fall over the last two windows as a geometric series.
 */
final class EnergyErrorEstimate {
    /** Until there is a rate to observe, the condition number is taken to be this. */
    private static final double UNKNOWN_CONDITION = 1e8;

    private static final double SLOWEST_RATE = 0.99;

    private final DoubleList drops = new DoubleList();
    private final DoubleList decrements = new DoubleList();
    private double condition = UNKNOWN_CONDITION;
    private double tail;

    /** Records a step, and returns the estimate after it. */
    double after(double change, double decrement) {
        drops.add(-change);
        decrements.add(decrement);
        int count = drops.size();
        if (count >= 4 && count % (1 + count / 256) == 0) { // so that a long run costs linear time
            observe(count);
        }
        return given(decrement);
    }

    /** The estimate for a point with this decrement. */
    double given(double decrement) {
        return Math.min(Math.max(condition * decrement, tail), UNKNOWN_CONDITION * decrement);
    }

    /** The observed ratio of the error to the decrement, or 1 before there is one. */
    double condition() {
        return isObserved() ? condition : 1;
    }

    /** Whether the estimate rests on an observed rate. */
    boolean isObserved() {
        return drops.size() >= 4;
    }

    private void observe(int count) {
        condition = 0.1;
        double fallen = 0;
        // The first third is left out: far from the minimum, a nonlinear energy says little about the end.
        for (int j = count - 1; j >= count / 3; j--) {
            if (decrements.get(j) > 0) {
                condition = Math.max(condition, 2 * fallen / decrements.get(j));
            }
            fallen += drops.get(j);
        }
        int window = Math.max(2, count / 8);
        double recent = 0;
        double earlier = 0;
        for (int j = count - window; j < count; j++) {
            recent += Math.abs(drops.get(j));
            earlier += Math.abs(drops.get(j - window));
        }
        double rate = recent < SLOWEST_RATE * earlier ? recent / earlier : SLOWEST_RATE;
        tail = recent * rate / (1 - rate);
    }

    void note(SavedState<?> notes) {
        notes.put("drops", drops.toArray())
                .put("decrements", decrements.toArray())
                .put("condition", condition)
                .put("tail", tail);
    }

    void recall(SavedState<?> notes) {
        Arrays.stream(notes.values("drops")).forEach(drops::add);
        Arrays.stream(notes.values("decrements")).forEach(decrements::add);
        condition = notes.value("condition");
        tail = notes.value("tail");
    }
}
