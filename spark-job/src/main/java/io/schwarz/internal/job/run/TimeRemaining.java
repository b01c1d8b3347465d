package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.collect.DoubleList;

/**
 * Estimates the remaining time, by assuming that the error keeps the linear rate of the second half of the run. It says so only while its
 * recent estimates agree on when the run will end.
 */
final class TimeRemaining {
    /** No estimate is shown in the first so many seconds, or if fewer remain. */
    private static final double SOON = 20;

    /** The estimates of the last quarter of the run must lie within this share of the time that is left. */
    private static final double STEADY = 0.3;

    private static final double MINUTE = 60;
    private static final double HOUR = 3600;

    private final DoubleList times = new DoubleList();
    private final DoubleList lowest = new DoubleList();

    /** The time of the end, as it was estimated at each of those times. */
    private final DoubleList ends = new DoubleList();

    private int half;

    void add(double seconds, double error, double tolerance) {
        if (!(error > 0 && Double.isFinite(error) && tolerance > 0)) {
            return;
        }
        double least = times.size() == 0 ? error : Math.min(error, lowest.get(times.size() - 1));
        while (half + 1 < times.size() && 2 * times.get(half + 1) <= times.get(0) + seconds) {
            half++;
        }
        lowest.add(least);
        times.add(seconds);
        ends.add(seconds
                + (seconds - times.get(half)) * Math.log(least / tolerance) / Math.log(lowest.get(half) / least));
    }

    /** Words to follow a line of progress, or none. */
    String remark() {
        int last = times.size() - 1;
        if (last < 2 || times.get(last) - times.get(0) < SOON) {
            return "";
        }
        double left = ends.get(last) - times.get(last);
        if (!(left >= SOON && Double.isFinite(left))) {
            return "";
        }
        double since = (times.get(0) + 3 * times.get(last)) / 4;
        for (int k = last - 1; k >= 0 && times.get(k + 1) >= since; k--) {
            if (!(Math.abs(ends.get(k) - ends.get(last)) <= STEADY * left)) {
                return "";
            }
        }
        return left > 2 * HOUR
                ? "  hours to go at this rate"
                : "  about "
                        + (left < 2 * MINUTE ? Math.round(left / 10) * 10 + " s" : Math.round(left / MINUTE) + " min")
                        + " to go";
    }
}
