package io.schwarz.internal.solvers.schwarz.method;

import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.Map;
import java.util.TreeMap;

/**
 * The step gamma of the asynchronous method, and the delays that it has met. The step shrinks when the energy stops
 * falling, down to the one that is safe under the bound on the delays.
 *
 * @param settled the first iteration whose corrections all began after the step last shrank
 * @param results how many corrections have been applied
 * @param total the sum of their delays
 */
public record Delays(int iteration, double gamma, int settled, long results, long total, int longest) {
    /** How the step adapts. */
    public record Rule(double first, double shrink, double safe, int bound) {
        Delays start() {
            return new Delays(0, first, 0, 0, 0, 0);
        }

        /** The state after an iteration that took this step, and changed the energy by so much. */
        Delays after(Delays before, double step, double change, double decrement) {
            double least = Math.min(first, safe / (1 + bound));
            boolean shrinks = step == before.gamma
                    && before.iteration >= before.settled
                    && before.gamma > least
                    && !(change <= -0.1 * step * decrement);
            return new Delays(
                    before.iteration + 1,
                    shrinks ? Math.max(least, shrink * step) : before.gamma,
                    shrinks ? before.iteration + 1 + before.longest : before.settled,
                    before.results,
                    before.total,
                    before.longest);
        }
    }

    Delays with(int delay) {
        return new Delays(iteration, gamma, settled, results + 1, total + delay, Math.max(longest, delay));
    }

    Map<String, Object> facts() {
        return new TreeMap<>(Map.of("longest_delay", longest, "mean_delay", (double) total / Math.max(1, results)));
    }

    void note(SavedState<?> notes) {
        notes.put("delays", iteration, gamma, settled, (double) results, (double) total, longest);
    }

    static Delays recall(SavedState<?> notes) {
        double[] values = notes.values("delays");
        return new Delays(
                (int) values[0], values[1], (int) values[2], (long) values[3], (long) values[4], (int) values[5]);
    }
}
