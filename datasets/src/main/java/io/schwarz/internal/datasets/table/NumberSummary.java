package io.schwarz.internal.datasets.table;

import java.io.Serializable;

/** A running summary of a column's numbers. It tells whether they number the rows, or are all 0 and 1. */
final class NumberSummary implements Serializable {
    private static final long serialVersionUID = 1;

    /** Fewer consecutive numbers than this may be a coincidence. */
    private static final int LEAST_COUNT = 20;

    /** Up to here, a double holds every whole number. */
    private static final double EXACT = 0x1p53;

    double sum;
    private long count;
    private long rises;
    private long falls;
    private boolean fractions;
    private double first;
    private double last;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    void add(double number) {
        sum += number;
        if (!fractions) {
            follow(number);
            fractions = number != Math.rint(number) || Math.abs(number) > EXACT;
            last = number;
            least = Math.min(least, number);
            most = Math.max(most, number);
        }
        count++;
    }

    private void follow(double number) {
        first = count == 0 ? number : first;
        rises += count > 0 && number > last ? 1 : 0;
        falls += count > 0 && number < last ? 1 : 0;
    }

    void merge(NumberSummary later) {
        if (later.count > 0) {
            follow(later.first);
            last = later.last;
        }
        sum += later.sum;
        count += later.count;
        rises += later.rises;
        falls += later.falls;
        fractions |= later.fractions;
        least = Math.min(least, later.least);
        most = Math.max(most, later.most);
    }

    boolean areWhole() {
        return !fractions;
    }

    boolean areBits() {
        return !fractions && least >= 0 && most <= 1;
    }

    /** Whether they count up or down with few gaps, or are consecutive in some order. */
    boolean countRows() {
        double range = most - least + 1;
        return !fractions
                && count >= LEAST_COUNT
                && (Math.max(rises, falls) == count - 1
                        ? range < 2 * count
                        : range == count && sum == count * (least + most) / 2);
    }
}
