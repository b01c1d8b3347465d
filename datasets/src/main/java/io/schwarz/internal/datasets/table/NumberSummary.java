package io.schwarz.internal.datasets.table;

import java.io.Serializable;

/** A running summary of a column's numbers. It tells whether they number the rows, or are all 0 and 1. */
final class NumberSummary implements Serializable {
    private static final long serialVersionUID = 1;

    /** Fewer consecutive numbers than this may be a coincidence. */
    private static final int LEAST_COUNT = 20;

    /** Among fewer numbers, one may be the sum of the others by chance. */
    private static final int LEAST_SUMMED = 10;

    /** Up to here, a double holds every whole number. */
    private static final double EXACT = 0x1p53;

    double sum;
    private long count;
    private long rises;
    private long falls;
    private boolean fractions;
    private double first;
    private double last;
    private double largest;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    void add(double number) {
        sum += number;
        if (Math.abs(number) > Math.abs(largest)) {
            largest = number;
        }
        if (!fractions) {
            follow(number);
            fractions = number != Math.rint(number) || Math.abs(number) > EXACT;
            least = Math.min(least, number);
            most = Math.max(most, number);
        }
        last = number;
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
        largest = Math.abs(later.largest) > Math.abs(largest) ? later.largest : largest;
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

    /** How many whole numbers lie from the least to the greatest. */
    double range() {
        return most - least + 1;
    }

    /** Whether they are whole, and all have the same number of digits, which is at least three. */
    boolean areOfOneLength() {
        return !fractions && least >= 100 && (int) Math.log10(least) == (int) Math.log10(most);
    }

    double least() {
        return least;
    }

    /** Whether the largest number is the sum of the others, up to the rounding of a spreadsheet's display. */
    boolean hasTotal() {
        return count >= LEAST_SUMMED
                && !areBits()
                && largest != 0
                && Math.abs(sum - 2 * largest) <= 1e-4 * Math.abs(largest);
    }

    /** Whether they count up or down with few gaps, or are consecutive in some order. */
    boolean countRows() {
        double range = range();
        return !fractions
                && count >= LEAST_COUNT
                && (Math.max(rises, falls) == count - 1
                        ? range < 2 * count
                        : range == count && sum == count * (least + most) / 2);
    }
}
