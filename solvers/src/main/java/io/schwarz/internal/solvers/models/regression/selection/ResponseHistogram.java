package io.schwarz.internal.solvers.models.regression.selection;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sums of actual and expected responses by a key of any range. Each distinct key has a cell until there are too many. Then keys
 * that differ only in their last bits share one, so the cells depend neither on the order of the rows nor on their partitions.
 */
public final class ResponseHistogram implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_CELLS = 1024;
    private static final int SLOTS = 2 * MOST_CELLS;

    /** A cell has the components of a {@link Bin}, in their order. */
    private static final int FIELDS = 6;

    /** The most numbers that one holds. */
    static final int NUMBERS = (MOST_CELLS + 1) * (FIELDS + 1) + SLOTS;

    /**
     * The rows whose keys are from {@code least} to {@code most}. The sums are weighted.
     *
     * @param squares the sum of each row's squared difference of actual and expected, which estimates the variance of their sum
     */
    public record Bin(double least, double most, double exposure, double actual, double expected, double squares) {
        Bin join(Bin next) {
            return new Bin(
                    least,
                    next.most,
                    exposure + next.exposure,
                    actual + next.actual,
                    expected + next.expected,
                    squares + next.squares);
        }
    }

    /** A hash table of the cells, counted from 1. */
    private final int[] slots = new int[SLOTS];

    private final long[] codes = new long[MOST_CELLS + 1];
    private final double[] cells = new double[(MOST_CELLS + 1) * FIELDS];
    private int count;

    /** How many of a key's last bits are ignored. */
    private int shift;

    ResponseHistogram() {}

    void add(double key, double exposure, double actual, double expected) {
        add(key + 0.0, key + 0.0, exposure, actual, expected, (actual - expected) * (actual - expected));
    }

    private void add(double least, double most, double exposure, double actual, double expected, double squares) {
        long code = Double.doubleToRawLongBits(least) >> shift;
        int slot = (int) (((code ^ (code >>> 32)) * 0x9E3779B97F4A7C15L) >>> 40) & (SLOTS - 1);
        while (slots[slot] != 0 && codes[slots[slot] - 1] != code) {
            slot = (slot + 1) & (SLOTS - 1);
        }
        if (slots[slot] == 0) {
            codes[count] = code;
            cells[count * FIELDS] = least;
            cells[count * FIELDS + 1] = most;
            slots[slot] = ++count;
        }
        int at = (slots[slot] - 1) * FIELDS;
        if (least < cells[at] || most > cells[at + 1]) {
            cells[at] = Math.min(cells[at], least);
            cells[at + 1] = Math.max(cells[at + 1], most);
        }
        cells[at + 2] += exposure;
        cells[at + 3] += actual;
        cells[at + 4] += expected;
        cells[at + 5] += squares;
        if (count > MOST_CELLS) {
            coarsen(shift + 1);
        }
    }

    private void add(Bin bin) {
        add(bin.least, bin.most, bin.exposure, bin.actual, bin.expected, bin.squares);
    }

    private void coarsen(int bits) {
        List<Bin> old = unsorted().toList();
        shift = bits;
        count = 0;
        Arrays.fill(slots, 0);
        Arrays.fill(cells, 0);
        old.forEach(this::add);
    }

    static ResponseHistogram sum(List<ResponseHistogram> parts) {
        ResponseHistogram total = new ResponseHistogram();
        total.shift = parts.stream().mapToInt(part -> part.shift).max().orElse(0);
        parts.forEach(part -> part.unsorted().forEach(total::add));
        return total;
    }

    private Stream<Bin> unsorted() {
        return IntStream.range(0, count)
                .map(cell -> cell * FIELDS)
                .mapToObj(at ->
                        new Bin(cells[at], cells[at + 1], cells[at + 2], cells[at + 3], cells[at + 4], cells[at + 5]));
    }

    /** Its cells, by rising key. */
    public List<Bin> cells() {
        return unsorted().sorted(Comparator.comparingDouble(Bin::least)).toList();
    }

    /** At most so many bins of about equal exposure, by rising key. Rows with one key stay together, so ties leave fewer. */
    public List<Bin> quantiles(int wanted) {
        List<Bin> all = cells();
        if (all.size() <= wanted) {
            return all;
        }
        double total = all.stream().mapToDouble(Bin::exposure).sum();
        Map<Integer, Bin> bins = new TreeMap<>();
        double below = 0;
        int last = 0;
        for (int k = 0; k < all.size(); k++) {
            Bin cell = all.get(k);
            int place = Math.min(wanted - 1, (int) (wanted * (below + cell.exposure / 2) / total));
            // Beside a large tie a few rows could be left as a bin of their own, so they join the bin before.
            boolean lone = place != last
                    && cell.exposure < total / wanted / 4
                    && (k + 1 == all.size() || all.get(k + 1).exposure > total / wanted);
            last = lone ? last : place;
            bins.merge(last, cell, Bin::join);
            below += cell.exposure;
        }
        return List.copyOf(bins.values());
    }
}
