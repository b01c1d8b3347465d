package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowPartition;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The passes over the rows that the primal form makes. Coefficients are broadcast, and sums come back. A fit along a path has a trail. */
record PrimalPasses(
        RowEngine engine,
        int outputs,
        int size,
        double totalWeight,
        @Nullable Trail trail) {
    private interface Work extends Serializable {
        RowWork make(RowPartition rows);
    }

    private RowEngine.Pass<Tally> pass(Work work, boolean withImage) {
        int width = outputs;
        double weight = totalWeight;
        return in -> work.make(in.rows())
                .over(
                        in.rows(),
                        in.shared().stream()
                                .map(b -> Products.gather(b, in.rows().features(), width))
                                .toList(),
                        weight,
                        withImage);
    }

    private Tally.Total total(Work work, boolean withImage, int sums, List<double[]> coefficients) {
        double[] image = new double[withImage ? size : 0];
        return Tally.total(
                engine.sums(pass(work, withImage), Tally::sum, (double) image.length + sums, coefficients, List.of()),
                outputs,
                image);
    }

    /** The sums of an {@link Evaluation}, and the negated gradient of the loss. */
    Tally.Total evaluate(double[] b, double[] shifts, boolean links) {
        int width = outputs;
        return total(
                rows -> new Evaluation(width, new double[0], shifts, links),
                true,
                links ? width * width : 0,
                List.of(b));
    }

    /** The same without shifts, and with some Gram matrices at the end of the sums. */
    Tally.Total evaluate(double[] b, boolean links, Grams grams) {
        int width = outputs;
        return total(
                rows -> new Evaluation(width, new double[0], new double[0], links).with(grams.new Summing(rows)),
                true,
                grams.length(),
                List.of(b));
    }

    /** The loss at b, and the rows' weight. */
    double[] loss(double[] b) {
        int width = outputs;
        return total(rows -> new Loss(width), false, 0, List.of(b)).sums();
    }

    /** The loss's change from b to b + t d, for each step t. */
    double[] changes(double[] b, double[] d, double[] steps) {
        int width = outputs;
        return total(rows -> new Changes(width, steps), false, 0, List.of(b, d)).sums();
    }

    /** For each output alone, the loss's change from b to b + w, and its negated gradient there. */
    Tally.Total oneByOne(double[] b, double[] w) {
        int width = outputs;
        return total(rows -> new OneByOne(width), true, 0, List.of(b, w));
    }

    /** Along d, the most that any label gains on another class's margin, and the most that any loses. */
    double[] extremes(double[] d) {
        int width = outputs;
        List<Tally> tallies = engine.run(pass(rows -> new Extremes(width), false), List.of(d), List.of());
        return IntStream.of(2, 3)
                .mapToDouble(i -> tallies.stream()
                        .mapToDouble(tally -> tally.sums()[i])
                        .max()
                        .orElseThrow())
                .toArray();
    }

    /** The change is the logarithm of the mean over p of exp(t (delta - the label's delta)). */
    private static final class Changes extends RowWork {
        private final double[] steps;

        Changes(int outputs, double[] steps) {
            super(outputs, steps.length);
            this.steps = steps;
        }

        @Override
        void row(int index, int at, int label, double weight) {
            double loss = softmax.evaluate(margins, at, label);
            double own = label < softmax.first ? 0 : deltas[at + label - softmax.first];
            for (int i = 0; i < steps.length; i++) {
                double growth = softmax.first == 1 ? softmax.p[0] * Math.expm1(-steps[i] * own) : 0;
                for (int k = 0; k < outputs; k++) {
                    growth += softmax.p[softmax.first + k] * Math.expm1(steps[i] * (deltas[at + k] - own));
                }
                sums[i] += weight * (Math.abs(growth) < 0.5 ? Math.log1p(growth) : direct(at, label, steps[i]) - loss);
            }
        }

        private double direct(int at, int label, double t) {
            for (int k = 0; k < outputs; k++) {
                residuals[k] = margins[at + k] + t * deltas[at + k];
            }
            double loss = softmax.evaluate(residuals, 0, label);
            softmax.evaluate(margins, at, label);
            return loss;
        }
    }

    private static final class OneByOne extends RowWork {
        OneByOne(int outputs) {
            super(outputs, outputs);
        }

        @Override
        void row(int index, int at, int label, double weight) {
            softmax.evaluate(margins, at, label);
            for (int k = 0; k < outputs; k++) {
                // Seen from the row's own side, there are two outcomes: the right one, and the wrong one.
                int c = softmax.first + k;
                double wrong = c == label ? softmax.others(c) : softmax.p[c];
                double right = c == label ? softmax.p[c] : softmax.others(c);
                double delta = c == label ? -deltas[at + k] : deltas[at + k];
                double growth = wrong * Math.expm1(delta);
                double raised = wrong * Math.exp(delta);
                sums[k] += weight * (growth > -0.5 ? Math.log1p(growth) : Math.log(right + raised));
                residuals[at + k] = (c == label ? weight : -weight) * raised / (right + raised);
            }
        }
    }

    private static final class Loss extends RowWork {
        Loss(int outputs) {
            super(outputs, 2);
        }

        @Override
        void row(int index, int at, int label, double weight) {
            sums[0] += weight == 0 ? 0 : weight * softmax.evaluate(margins, at, label);
            sums[1] += weight;
        }
    }

    private static final class Extremes extends RowWork {
        Extremes(int outputs) {
            super(outputs, 4);
        }

        @Override
        void row(int index, int at, int label, double weight) {
            double own = label < softmax.first ? 0 : margins[at + label - softmax.first];
            for (int c = 0; c < softmax.p.length && weight > 0; c++) {
                double gain = own - (c < softmax.first ? 0 : margins[at + c - softmax.first]);
                sums[2] = Math.max(sums[2], gain);
                sums[3] = Math.max(sums[3], -gain);
            }
        }
    }
}
