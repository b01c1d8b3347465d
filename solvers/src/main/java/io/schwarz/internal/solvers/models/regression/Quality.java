package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a model does on some rows. Those without weight do not count.
 *
 * @param unknown the rows whose label is no class of the model; they count as wrong, and have no loss
 * @param labelled the weight of the rows that have a label, and {@code right} that of those it predicts
 * @param classWeights the weight of each class
 * @param confusion the counts by true and predicted class, or none if the classes are too many
 * @param ranking empty unless there are two classes
 */
public record Quality(
        long rows,
        long unknown,
        double labelled,
        double right,
        double loss,
        double[] classWeights,
        double[] confusion,
        Ranking ranking)
        implements Serializable {
    private static final int MOST_CLASSES = 500;

    /** One pass, with coefficients that go feature by feature. */
    public static Quality of(RowEngine engine, double[] coefficients, int outputs) {
        return sum(engine.sums(
                in -> of(in.rows(), in.shared().get(0), outputs),
                Quality::sum,
                numbers(outputs),
                List.of(coefficients),
                List.of()));
    }

    /** Of one partition. */
    public static Quality of(RowPartition rows, double[] coefficients, int outputs) {
        Counting c = new Counting(outputs);
        double loss = c.over(rows, List.of(Products.gather(coefficients, rows.features(), outputs)), 1, false)
                .sums()[0];
        return new Quality(
                c.rows, c.unknown, c.labelled, c.right, loss, c.classWeights, c.confusion, c.ranking.build());
    }

    /** The most numbers that one holds. */
    public static double numbers(int outputs) {
        return outputs <= 2 ? 3.0 * Ranking.MOST : outputs > MOST_CLASSES ? outputs : (double) outputs * outputs;
    }

    public static Quality sum(List<Quality> parts) {
        double[] classWeights = new double[parts.get(0).classWeights.length];
        double[] confusion = new double[parts.get(0).confusion.length];
        for (Quality part : parts) {
            SummingTask.add(classWeights, part.classWeights);
            SummingTask.add(confusion, part.confusion);
        }
        return new Quality(
                parts.stream().mapToLong(Quality::rows).sum(),
                parts.stream().mapToLong(Quality::unknown).sum(),
                parts.stream().mapToDouble(Quality::labelled).sum(),
                parts.stream().mapToDouble(Quality::right).sum(),
                parts.stream().mapToDouble(Quality::loss).sum(),
                classWeights,
                confusion,
                Ranking.sum(parts.stream().map(Quality::ranking).toList()));
    }

    /** NaN without labels, like the other measures. */
    public double accuracy() {
        return right / labelled;
    }

    public double logLoss() {
        return loss / Arrays.stream(classWeights).sum();
    }

    /** The log-loss of always predicting these shares, or NaN if there are none. */
    public double baseline(List<Double> shares) {
        return shares.isEmpty()
                ? Double.NaN
                : IntStream.range(0, classWeights.length)
                                .filter(c -> classWeights[c] > 0)
                                .mapToDouble(c -> -classWeights[c] * Math.log(Math.max(1e-30, shares.get(c))))
                                .sum()
                        / Arrays.stream(classWeights).sum();
    }

    private static final class Counting extends RowWork {
        private final double[] classWeights = new double[softmax.p.length];
        private final double[] confusion =
                new double[outputs > MOST_CLASSES ? 0 : classWeights.length * classWeights.length];
        private final Ranking.Builder ranking = new Ranking.Builder(0);
        private long rows;
        private long unknown;
        private double labelled;
        private double right;

        Counting(int outputs) {
            super(outputs, 1);
        }

        @Override
        void row(int index, int at, int label, double weight) {
            if (weight == 0) {
                return;
            }
            rows++;
            unknown += label == Encoder.UNKNOWN_LABEL ? 1 : 0;
            labelled += label == Encoder.NO_LABEL ? 0 : weight;
            if (label >= 0) {
                sums[0] += weight * softmax.evaluate(margins, at, label);
                int best = softmax.likeliest();
                right += label == best ? weight : 0;
                classWeights[label] += weight;
                if (confusion.length > 0) {
                    confusion[label * classWeights.length + best]++;
                }
                if (outputs <= 2) {
                    ranking.add(outputs == 1 ? margins[at] : margins[at + 1] - margins[at], label, weight);
                }
            }
        }
    }
}
