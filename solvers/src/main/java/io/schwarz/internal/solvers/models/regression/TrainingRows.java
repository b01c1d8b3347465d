package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Parts;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a fit, with their moments. They are dealt and shifted once, however many fits follow. */
final class TrainingRows {
    /** Rows with fewer values than this share are kept with only the columns that each partition uses. */
    private static final double VERY_SPARSE = 0.05;

    /** The most that may be asked for. */
    private static final int MOST_PARTITIONS = 100_000;

    /** The multiplications of a pass that are worth a task. */
    private static final double WORK_OF_A_CORE = 1e6;

    /** On fewer, the dual form has one partition. */
    private static final int FEWEST_DUAL_CORES = 4;

    /** The values and margins of one partition. */
    private static final double MOST_ENTRIES = 5e7;

    final RowEngine engine;
    final Moments moments;
    final int outputs;

    @Nullable
    Trail trail;

    private boolean dealt;
    private double @Nullable [] shifts;

    private TrainingRows(RowEngine engine, Moments moments, int outputs) {
        this.engine = engine;
        this.moments = moments;
        this.outputs = outputs;
        moments.classWeights = Arrays.copyOf(moments.classWeights, Math.max(2, outputs));
    }

    /** If they are to be {@code balanced}, every class is weighted to the same total, and the total of all is kept. */
    static TrainingRows of(RowEngine engine, Moments moments, int outputs, boolean balanced) {
        if (balanced) {
            long present = Arrays.stream(moments.classWeights)
                    .filter(weight -> weight > 0)
                    .count();
            double[] factors = Arrays.stream(moments.classWeights)
                    .map(weight -> weight > 0 ? moments.weight / (present * weight) : 0)
                    .toArray();
            engine.change(rows -> rows.map(block -> block.withWeights(IntStream.range(0, block.rows())
                    .mapToDouble(row -> block.weights()[row] * factors[block.labels()[row]])
                    .toArray())));
        }
        return new TrainingRows(engine, balanced ? Moments.of(engine) : moments, outputs);
    }

    /** The rows outside a fold, once these have been dealt and shifted. The fold's own have the weight 0. */
    TrainingRows outside(Parts<int[]> folds, int fold) {
        RowEngine view = engine.view(folds, (rows, lots) -> rows.masked(row -> lots[row] != fold));
        TrainingRows rest = new TrainingRows(view, Moments.of(view, moments.width()), outputs);
        rest.trail = new Trail();
        rest.dealt = true;
        rest.shifts = shifts;
        return rest;
    }

    boolean areVerySparse() {
        return moments.entries() < VERY_SPARSE * moments.rows * moments.width();
    }

    /** The dual form wants every partition to be a fair sample, and wide data want each to keep to its own features. */
    void deal(Layout layout, boolean dual) {
        if (dealt) {
            return;
        }
        dealt = true;
        long count = layout.counts().stream()
                .mapToLong(Integer::longValue)
                .reduce(1, (a, b) -> Math.min(a * b, Integer.MAX_VALUE));
        boolean chosen = !layout.counts().isEmpty();
        if (chosen && count > Math.min(moments.rows, MOST_PARTITIONS)) {
            throw new InputException("--subdomains asks for " + count + " partitions of "
                    + Numbers.count(moments.rows, "row") + ". Ask for fewer.");
        }
        int useful = (int) Math.max(1, Math.min(engine.cores(), moments.entries() * outputs / WORK_OF_A_CORE));
        // Partitions that work at once need over twice the passes of one, which a few cores do not earn back.
        useful = dual && useful < FEWEST_DUAL_CORES ? 1 : useful;
        int wanted = chosen
                ? (int) count
                : (int) Math.max(
                        useful, Math.ceil((moments.entries() + (double) moments.rows * outputs) / MOST_ENTRIES));
        if (wanted == 1 && !chosen) {
            engine.gather();
        }
        int width = moments.width();
        boolean compact = dual || (areVerySparse() && !BlockShape.areFull(width, outputs));
        if (compact && wanted == engine.partitions() && (wanted == 1 || !dual)) {
            engine.change(rows -> RowPartition.compact(rows.blocks(), width));
        } else if (compact || (chosen ? wanted != engine.partitions() : useful > engine.partitions())) {
            engine.deal(wanted, width, compact);
        }
    }

    /**
     * Subtracts its mean from each feature that is in every row, if the mean is beyond so many deviations. The rows stay
     * as sparse, and the moments follow.
     */
    void shift(double deviations) {
        if (shifts != null) {
            return;
        }
        double[] means = IntStream.range(0, moments.width())
                .mapToDouble(j -> moments.counts[j] == moments.rows
                                && moments.deviation(j) > 0
                                && Math.abs(moments.means[j]) > deviations * moments.deviation(j)
                        ? moments.means[j]
                        : 0)
                .toArray();
        shifts = means;
        if (Arrays.stream(means).anyMatch(shift -> shift != 0)) {
            engine.change(rows -> rows.map(block -> shifted(block, Dense.pick(means, rows.features()))));
            Products.addScaled(-1, means, 0, moments.means, 0, means.length);
        }
    }

    private static RowBlock shifted(RowBlock block, double[] shifts) {
        double[] values = block.values().clone();
        for (int row = 0; row < block.rows(); row++) {
            for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
                values[e] -= shifts[block.column(row, e)];
            }
        }
        return new RowBlock(block.width(), block.start(), block.columns(), values, block.labels(), block.weights());
    }

    /** The coefficients that give the same margins once a multiple of the shifts has been taken off the features. */
    double[] followShift(double[] b, double multiple) {
        double[] moved = b.clone();
        for (int j = 0; shifts != null && j < shifts.length; j++) {
            if (shifts[j] != 0) {
                Products.addScaled(multiple * shifts[j], b, j * outputs, moved, shifts.length * outputs, outputs);
            }
        }
        return moved;
    }
}
