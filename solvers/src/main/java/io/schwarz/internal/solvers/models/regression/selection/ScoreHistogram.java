package io.schwarz.internal.solvers.models.regression.selection;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.Numbering;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The weights of two classes by a model's margin, rising. Up to 65,536 distinct margins it is exact; beyond, they lose
 * as few of their last bits as will do, whatever the order of the rows.
 *
 * @param keys the margins' bits, in an order-keeping form, without the {@code dropped} ones
 */
public record ScoreHistogram(int dropped, long[] keys, double[] negatives, double[] positives) implements Serializable {
    static final int MOST = 1 << 16;

    static ScoreHistogram sum(List<ScoreHistogram> parts) {
        Builder all = new Builder(
                parts.stream().mapToInt(ScoreHistogram::dropped).max().orElse(0));
        parts.forEach(all::add);
        return all.build();
    }

    /** The chance that a row of the second class is ranked above one of the first. NaN if a class has no rows. */
    public double auc() {
        double below = 0;
        double pairs = 0;
        for (int k = 0; k < keys.length; k++) {
            pairs += positives[k] * (below + negatives[k] / 2);
            below += negatives[k];
        }
        return pairs / below / Arrays.stream(positives).sum();
    }

    /** About so many points of the ROC curve: the false and the true positive rate of each. */
    public double[] roc(int points) {
        double[] totals = {
            Arrays.stream(negatives).sum(), Arrays.stream(positives).sum()
        };
        DoubleList curve = new DoubleList();
        double x = 0;
        double y = 0;
        double shown = -1;
        for (int k = keys.length; k >= 0; k--) {
            if (k == 0 || x + y >= shown + 2.0 / points) {
                curve.add(x);
                curve.add(y);
                shown = x + y;
            }
            x += k == 0 ? 0 : negatives[k - 1] / totals[0];
            y += k == 0 ? 0 : positives[k - 1] / totals[1];
        }
        return curve.toArray();
    }

    /** For at most so many bins of about equal weight: the mean probability, the observed share, and the weight's share. */
    public double[] calibration(int bins) {
        double total = Arrays.stream(negatives).sum() + Arrays.stream(positives).sum();
        DoubleList points = new DoubleList();
        double[] sums = new double[3];
        double passed = 0;
        for (int k = 0; k < keys.length; k++) {
            double weight = negatives[k] + positives[k];
            sums[0] += weight / (1 + Math.exp(-Double.longBitsToDouble(ordered(keys[k] << dropped))));
            sums[1] += positives[k];
            sums[2] += weight;
            if (k == keys.length - 1 || (int) (bins * (passed + weight) / total) > (int) (bins * passed / total)) {
                DoubleStream.of(sums[0] / sums[2], sums[1] / sums[2], sums[2] / total)
                        .forEach(points::add);
                Arrays.fill(sums, 0);
            }
            passed += weight;
        }
        return points.toArray();
    }

    /** Turns a double's bits into a number that rises with it, and back. */
    private static long ordered(long bits) {
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    static final class Builder {
        private int dropped;
        private Numbering keys = new Numbering();
        private double[] weights = new double[64];

        Builder(int dropped) {
            this.dropped = dropped;
        }

        void add(double margin, int label, double weight) {
            add(ordered(Double.doubleToRawLongBits(margin + 0.0)), label == 0 ? weight : 0, label == 0 ? 0 : weight);
        }

        private void add(ScoreHistogram other) {
            for (int k = 0; k < other.keys.length; k++) {
                add(other.keys[k] << other.dropped, other.negatives[k], other.positives[k]);
            }
        }

        private void add(long bits, double negative, double positive) {
            int at = 2 * keys.add(bits >> dropped);
            weights = at < weights.length ? weights : Arrays.copyOf(weights, 2 * at);
            weights[at] += negative;
            weights[at + 1] += positive;
            if (keys.size() > MOST) {
                coarsen();
            }
        }

        /** The first 32 bits go at once, since rows hardly ever differ in those alone. */
        private void coarsen() {
            Numbering fine = keys;
            double[] old = weights;
            int before = dropped;
            dropped = Math.max(32, dropped + 2);
            keys = new Numbering();
            weights = new double[old.length];
            for (int k = 0; k < fine.size(); k++) {
                add(fine.key(k) << before, old[2 * k], old[2 * k + 1]);
            }
        }

        ScoreHistogram build() {
            long[] sorted = IntStream.range(0, keys.size())
                    .mapToLong(keys::key)
                    .sorted()
                    .toArray();
            return new ScoreHistogram(
                    dropped,
                    sorted,
                    Arrays.stream(sorted)
                            .mapToDouble(key -> weights[2 * keys.find(key)])
                            .toArray(),
                    Arrays.stream(sorted)
                            .mapToDouble(key -> weights[2 * keys.find(key) + 1])
                            .toArray());
        }
    }
}
