package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** All effects of a model by their levels' keys, for scoring rows. */
public final class EffectTable implements Serializable {
    public static final EffectTable NONE = new EffectTable(0, new long[0][], new double[0][]);

    private static final long serialVersionUID = 1;

    private final int fixed;
    private final long[][] keys;
    private final double[][] effects;
    private transient @Nullable List<Numbering> numberings;

    /** By factor, of which the first so many are fixed. */
    public EffectTable(int fixed, long[][] keys, double[][] effects) {
        this.fixed = fixed;
        this.keys = keys;
        this.effects = effects;
    }

    /** Brings the effects in the partitions to the driver. */
    public static EffectTable of(Factors factors, Parts<LevelEffects[]> parts) {
        List<LevelEffects[]> all = parts.collect(own -> own);
        return new EffectTable(
                factors.fixed(),
                IntStream.range(0, factors.count())
                        .mapToObj(f -> all.stream()
                                .flatMapToLong(part -> Arrays.stream(part[f].keys()))
                                .toArray())
                        .toArray(long[][]::new),
                IntStream.range(0, factors.count())
                        .mapToObj(f -> all.stream()
                                .flatMapToDouble(part -> Arrays.stream(part[f].effects()))
                                .toArray())
                        .toArray(double[][]::new));
    }

    public boolean isEmpty() {
        return keys.length == 0;
    }

    private synchronized List<Numbering> numberings() {
        if (numberings == null) {
            numberings = Arrays.stream(keys)
                    .map(own -> {
                        Numbering numbering = new Numbering(own.length);
                        Arrays.stream(own).forEach(numbering::add);
                        return numbering;
                    })
                    .toList();
        }
        return numberings;
    }

    /** The sum of a row's effects. An unseen level has a random effect of 0, but no fixed one: NaN. */
    private double sum(List<Numbering> levels, RowBlock block, int row) {
        double sum = 0;
        for (int f = 0; f < keys.length; f++) {
            int level = levels.get(f).find(block.tag(row, f));
            sum += level >= 0 ? effects[f][level] : f < fixed ? Double.NaN : 0;
        }
        return sum;
    }

    /** For each factor, how many rows have a level that the model lacks; and then how many have one of any fixed factor. */
    public double[] unseen(RowBlock block) {
        List<Numbering> levels = numberings();
        double[] counts = new double[keys.length + 1];
        for (int row = 0; row < block.rows(); row++) {
            boolean lacksFixed = false;
            for (int f = 0; f < keys.length; f++) {
                boolean lacks = levels.get(f).find(block.tag(row, f)) < 0;
                counts[f] += lacks ? 1 : 0;
                lacksFixed |= lacks && f < fixed;
            }
            counts[keys.length] += lacksFixed ? 1 : 0;
        }
        return counts;
    }

    /** The rows with the sum of their effects as a last feature, unless there are no effects. A row that has no sum loses its offset and its response. */
    public RowBlock added(RowBlock block) {
        if (isEmpty()) {
            return block;
        }
        List<Numbering> levels = numberings();
        RowBlockBuilder wider = new RowBlockBuilder();
        for (int row = 0; row < block.rows(); row++) {
            double sum = sum(levels, block, row);
            boolean known = !Double.isNaN(sum);
            wider.addFeaturesOf(block, row);
            wider.add(block.width(), known ? sum : 0);
            wider.endRow(known ? block.responses()[row] : sum, block.weights()[row], known ? block.offset(row) : sum);
        }
        return wider.build(block.width() + 1);
    }

    /** The coefficients for such rows, from those of the features and the intercept. */
    public double[] coefficients(double[] b) {
        return isEmpty() ? b : PanelRows.coefficients(b);
    }
}
