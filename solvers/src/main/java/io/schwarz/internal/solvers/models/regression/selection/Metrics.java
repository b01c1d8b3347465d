package io.schwarz.internal.solvers.models.regression.selection;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.table.Encoder;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Multinomial;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import java.io.Serializable;
import java.util.List;

/**
 * How a model does on some rows. Those without weight do not count. Every measure is NaN if no row has a response.
 *
 * @param unknown the rows whose label is no class of the model; they count as wrong, and have no loss
 * @param labelled the weight of the rows that have a response, and {@code right} that of those whose class is predicted
 * @param measured the weight of the rows that have a loss
 * @param loss their weighted sum, and {@code baselineLoss} the same for a model that predicts a constant
 * @param confusion the counts by true and predicted class; empty if there are no classes, or too many
 * @param scores empty unless there are two classes
 */
public record Metrics(
        long rows,
        long unknown,
        double labelled,
        double right,
        double measured,
        double loss,
        double baselineLoss,
        double[] confusion,
        ScoreHistogram scores)
        implements Serializable {
    private static final int MOST_CLASSES = 500;

    /** One pass. The baseline has a margin for each output, and may be NaN. */
    public static Metrics of(RowEngine engine, Family family, double[] coefficients, double[] baseline) {
        return sum(engine.sums(
                in -> of(in.rows(), family, in.shared().get(0), baseline),
                Metrics::sum,
                numbers(family),
                List.of(coefficients),
                List.of()));
    }

    /** Of one partition. */
    public static Metrics of(RowPartition rows, Family family, double[] coefficients, double[] baseline) {
        Counting c = new Counting(family, baseline);
        double[] sums = c.over(rows.map(c::withKnownResponses), List.of(coefficients), 1, false)
                .sums();
        return new Metrics(
                c.rows, c.unknown, c.labelled, c.right, c.measured, sums[0], sums[1], c.confusion, c.scores.build());
    }

    /** The most numbers that one holds. */
    public static double numbers(Family family) {
        int classes = family.classes();
        return classes == 2 ? 3.0 * ScoreHistogram.MOST : classes > MOST_CLASSES ? 0 : (double) classes * classes;
    }

    public static Metrics sum(List<Metrics> parts) {
        double[] confusion = new double[parts.get(0).confusion.length];
        parts.forEach(part -> Dense.add(confusion, part.confusion));
        return new Metrics(
                parts.stream().mapToLong(Metrics::rows).sum(),
                parts.stream().mapToLong(Metrics::unknown).sum(),
                parts.stream().mapToDouble(Metrics::labelled).sum(),
                parts.stream().mapToDouble(Metrics::right).sum(),
                parts.stream().mapToDouble(Metrics::measured).sum(),
                parts.stream().mapToDouble(Metrics::loss).sum(),
                parts.stream().mapToDouble(Metrics::baselineLoss).sum(),
                confusion,
                ScoreHistogram.sum(parts.stream().map(Metrics::scores).toList()));
    }

    public double accuracy() {
        return right / labelled;
    }

    /** For classes it is the log-loss, and otherwise half of the mean deviance. */
    public double meanLoss() {
        return loss / measured;
    }

    public double meanBaselineLoss() {
        return baselineLoss / measured;
    }

    private static final class Counting extends RowPass {
        private final double[] baseline;
        private final double[] confusion;
        private final ScoreHistogram.Builder scores = new ScoreHistogram.Builder(0);
        private long rows;
        private long unknown;
        private double labelled;
        private double right;
        private double measured;

        Counting(Family family, double[] baseline) {
            super(family, 2);
            this.baseline = baseline;
            confusion = new double[family.classes() > MOST_CLASSES ? 0 : family.classes() * family.classes()];
        }

        /** Counts the rows, and takes the weight from those that can have no loss. */
        RowBlock withKnownResponses(RowBlock block) {
            return block.withWeights(row -> {
                double weight = block.weights()[row];
                double response = block.responses()[row];
                boolean foreign = family.classes() > 0 && response == Encoder.UNKNOWN_CLASS;
                rows += weight > 0 ? 1 : 0;
                unknown += weight > 0 && foreign ? 1 : 0;
                labelled += Double.isNaN(response) ? 0 : weight;
                return foreign || Double.isNaN(response) ? 0 : weight;
            });
        }

        @Override
        protected void process(DesignMatrix x) {
            family.evaluate(batch);
            sums[0] += weighted(batch.losses);
            for (int i = 0; i < batch.size; i++) {
                measured += weights[i];
                if (family.classes() > 0) {
                    classify(i * outputs, (int) batch.responses[i], weights[i]);
                }
                System.arraycopy(baseline, 0, batch.margins, i * outputs, outputs);
                batch.margins[i] += outputs == 1 ? x.block.offset(x.rows[i]) : 0;
            }
            family.evaluate(batch);
            sums[1] += Double.isNaN(baseline[0]) ? Double.NaN : weighted(batch.losses);
        }

        private void classify(int at, int label, double weight) {
            double[] margins = batch.margins;
            double logOdds = outputs == 1 ? family.link().logOdds(margins[at]) : margins[at + 1] - margins[at];
            int best = family instanceof Multinomial several ? several.likeliest(margins, at) : logOdds > 0 ? 1 : 0;
            right += label == best ? weight : 0;
            if (confusion.length > 0) {
                confusion[label * family.classes() + best]++;
            }
            if (family.classes() == 2) {
                scores.add(logOdds, label, weight);
            }
        }
    }
}
