package io.schwarz.internal.solvers.logistic;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.table.Encoder;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How a model does on some rows.
 *
 * @param labelled the rows that have a label
 * @param unknown those of them whose label is no class of the model; they count as wrong, and have no loss
 * @param confusion the counts by true and predicted class, or none if the classes are too many to show
 */
public record Quality(long rows, long labelled, long unknown, long right, double loss, double[] confusion)
        implements Serializable {
    private static final int MOST_CLASSES = 60;
    private static final int SCALARS = 5;

    /** One pass, with coefficients that go feature by feature. */
    public static Quality of(RowEngine engine, double[] coefficients, int outputs) {
        return of(
                engine.run(in -> sums(in.rows(), in.shared().get(0), outputs), List.of(coefficients), List.of()),
                outputs);
    }

    /** What one partition adds. */
    public static double[] sums(RowPartition rows, double[] coefficients, int outputs) {
        return new Counting(outputs)
                .over(rows, List.of(Products.gather(coefficients, rows.features(), outputs)), 1, false)
                .sums();
    }

    /** From the sums of all partitions. */
    public static Quality of(List<double[]> partitions, int outputs) {
        double[] sums = new Counting(outputs).sums;
        partitions.forEach(some -> Products.addScaled(1, some, 0, sums, 0, sums.length));
        return new Quality(
                (long) sums[1],
                (long) sums[2],
                (long) sums[3],
                (long) sums[4],
                sums[0],
                Arrays.copyOfRange(sums, SCALARS, sums.length));
    }

    /** The fields for a summary, which are NaN without labels. */
    public Map<String, Double> fields() {
        return new TreeMap<>(Map.of("accuracy", (double) right / labelled, "log_loss", loss / (labelled - unknown)));
    }

    @Override
    public String toString() {
        return labelled == 0
                ? "no labels to compare with"
                : "accuracy " + Numbers.brief((double) right / labelled) + ", log_loss "
                        + Numbers.brief(loss / (labelled - unknown))
                        + (unknown > 0
                                ? " (" + Numbers.count(unknown, "row") + " with a label that the model lacks)"
                                : "");
    }

    private static final class Counting extends RowWork {
        Counting(int outputs) {
            super(outputs, SCALARS + (outputs > MOST_CLASSES ? 0 : Math.max(4, outputs * outputs)));
        }

        @Override
        void row(int index, int at, int label, double weight) {
            double loss = softmax.evaluate(margins, at, Math.max(0, label));
            int best = softmax.likeliest();
            sums[0] += label < 0 ? 0 : loss;
            sums[1]++;
            sums[2] += label == Encoder.NO_LABEL ? 0 : 1;
            sums[3] += label == Encoder.UNKNOWN_LABEL ? 1 : 0;
            sums[4] += label == best ? 1 : 0;
            if (label >= 0 && sums.length > SCALARS) {
                sums[SCALARS + label * softmax.p.length + best]++;
            }
        }
    }
}
