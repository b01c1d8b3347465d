package io.schwarz.internal.job.run;

import io.schwarz.internal.datasets.collect.DoubleList;

/** Estimates the remaining time, by assuming that the error keeps the linear rate of the second half of the run. */
final class TimeRemaining {
    /** No estimate is shown in the first so many seconds, or if fewer remain. */
    private static final double SOON = 20;

    private static final double MINUTE = 60;
    private static final double HOUR = 3600;

    private final DoubleList times = new DoubleList();
    private final DoubleList lowest = new DoubleList();

    void add(double seconds, double error) {
        if (error > 0 && Double.isFinite(error)) {
            lowest.add(times.size() == 0 ? error : Math.min(error, lowest.get(times.size() - 1)));
            times.add(seconds);
        }
    }

    /** Words to follow a line of progress, or none. */
    String remark(double tolerance) {
        int last = times.size() - 1;
        if (last < 2 || times.get(last) - times.get(0) < SOON) {
            return "";
        }
        int half = last - 1;
        while (half > 0 && 2 * times.get(half) > times.get(0) + times.get(last)) {
            half--;
        }
        double left = (times.get(last) - times.get(half))
                * Math.log(lowest.get(last) / tolerance)
                / Math.log(lowest.get(half) / lowest.get(last));
        if (!(left >= SOON)) {
            return "";
        }
        return left > 2 * HOUR
                ? "  hours to go at this rate"
                : "  about "
                        + (left < 2 * MINUTE ? Math.round(left / 10) * 10 + " s" : Math.round(left / MINUTE) + " min")
                        + " to go";
    }
}
