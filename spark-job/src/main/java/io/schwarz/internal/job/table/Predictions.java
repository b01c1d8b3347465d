package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Multinomial;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a model says of each row, for {@code predict} and for DataFrames. A quantity has no classes. */
record Predictions(Family family, List<String> classes) implements Serializable {
    /** Takes a row's likeliest class, or null for a quantity; and its probabilities or its mean, in an array that it must not keep. They are NaN for a row without its offset, or without a fixed effect. */
    interface Sink {
        void accept(int row, @Nullable String likeliest, double[] numbers);
    }

    List<String> columns() {
        return Stream.concat(Stream.of("prediction"), classes.stream().map(name -> "p_" + name))
                .toList();
    }

    void score(RowBlock block, double[] coefficients, Sink sink) {
        int outputs = family.outputs();
        Batch batch = new Batch(Batch.ROWS, outputs);
        double[] probabilities = new double[Batch.ROWS * outputs];
        double[] numbers = new double[Math.max(1, classes.size())];
        for (DesignMatrix x = new DesignMatrix(block, outputs); x.advance(); ) {
            batch.size = x.size;
            x.times(coefficients, batch.margins);
            for (int i = 0; i < x.size && outputs == 1; i++) {
                batch.margins[i] += x.block.offset(x.rows[i]);
            }
            if (family instanceof Multinomial several) {
                several.probabilities(batch, probabilities);
            }
            for (int i = 0; i < x.size; i++) {
                int best;
                if (family instanceof Multinomial several) {
                    best = several.likeliest(batch.margins, i * outputs);
                    System.arraycopy(probabilities, i * outputs, numbers, 0, outputs);
                } else {
                    numbers[0] = classes.isEmpty() ? 0 : family.link().complement(batch.margins[i]);
                    numbers[numbers.length - 1] = family.link().mean(batch.margins[i]);
                    best = classes.isEmpty() || family.link().logOdds(batch.margins[i]) > 0 ? 1 : 0;
                }
                sink.accept(
                        x.rows[i],
                        classes.isEmpty() ? null : Double.isNaN(numbers[0]) ? "" : classes.get(best),
                        numbers);
            }
        }
    }
}
