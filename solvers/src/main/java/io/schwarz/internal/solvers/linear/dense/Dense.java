package io.schwarz.internal.solvers.linear.dense;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/** Operations on dense vectors in this process. */
public final class Dense {
    private Dense() {}

    /** The dot product of the first {@code length} entries. Four sums run side by side, in a fixed order. */
    public static double dot(double[] a, double[] b, int length) {
        return dot(a, 0, b, 0, length);
    }

    /** The same from an offset in each. */
    static double dot(double[] a, int from, double[] b, int at, int length) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i < length - 3; i += 4) {
            first += a[from + i] * b[at + i];
            second += a[from + i + 1] * b[at + i + 1];
            third += a[from + i + 2] * b[at + i + 2];
            fourth += a[from + i + 3] * b[at + i + 3];
        }
        for (; i < length; i++) {
            first += a[from + i] * b[at + i];
        }
        return (first + second) + (third + fourth);
    }

    /** Adds x to a sum. */
    public static void add(double[] sum, double[] x) {
        for (int i = 0; i < x.length; i++) {
            sum[i] += x[i];
        }
    }

    /** Returns a x + b y. */
    public static double[] combine(double a, double[] x, double b, double[] y) {
        double[] sum = new double[x.length];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = a * x[i] + b * y[i];
        }
        return sum;
    }

    /**
     * The indices of the {@code count} largest absolute values among the first {@code length} entries, largest first.
     * Zeros are left out.
     */
    public static int[] largest(double[] values, int length, int count) {
        PriorityQueue<Integer> kept = new PriorityQueue<>(Comparator.comparingDouble(i -> Math.abs(values[i])));
        double least = 0;
        for (int i = 0; i < length; i++) {
            if (Math.abs(values[i]) > least) {
                kept.add(i);
                least = kept.size() > count ? Math.abs(values[kept.remove()]) : 0;
            }
        }
        return kept.stream()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(values[i])))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Some entries of a vector, or none if it is empty. */
    public static double[] pick(double[] values, int[] entries) {
        double[] picked = new double[values.length == 0 ? 0 : entries.length];
        Arrays.setAll(picked, i -> values[entries[i]]);
        return picked;
    }

    /** Subtracts its mean from each run of so many entries. */
    public static void centreRuns(double[] values, int length) {
        for (int first = 0; first < values.length; first += length) {
            double sum = 0;
            for (int i = first; i < first + length; i++) {
                sum += values[i];
            }
            for (int i = first; i < first + length; i++) {
                values[i] -= sum / length;
            }
        }
    }

    /** The maximum norm. */
    public static double largest(double[] values) {
        double most = 0;
        for (double value : values) {
            most = Math.max(most, Math.abs(value));
        }
        return most;
    }
}
