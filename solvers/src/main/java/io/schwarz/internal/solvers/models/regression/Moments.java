package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The weighted means and variances of the features, and the weights of the classes. */
public final class Moments implements Serializable {
    private static final long serialVersionUID = 1;

    /** How far a step in one coefficient may move a typical margin. */
    private static final double FARTHEST = 6;

    private static final int STEPS_TO_DOUBLE = 4;

    /** So few columns of numbers are a table's measurements, however many of them are 0. */
    private static final int FEW_NUMBERS = 10;

    final double[] means;
    /** For each feature, how many rows have a value other than 0. */
    final double[] counts;

    private final double[] squares; // of the distances from the mean
    private final double[] least;
    private final double[] most;
    double[] classWeights = {};
    long rows;
    double weight;
    private double squaredWeight;
    private double entries;

    private Moments(int width) {
        means = new double[width];
        counts = new double[width];
        squares = new double[width];
        least = new double[width];
        most = new double[width];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(most, Double.NEGATIVE_INFINITY);
    }

    /** One pass over rows that have a column for every feature. */
    public static Moments of(RowEngine engine) {
        double numbers = engine.partitions() <= Parts.FEW
                ? 0
                : 5.0
                        * engine.rows()
                                .collect(List.of(0), rows -> rows.features().length)
                                .get(0);
        return sum(engine.sums(inputs -> of(inputs.rows()), Moments::sum, numbers, List.of(), List.of()));
    }

    /** The same for rows that may have only the columns that they use, of so many. */
    static Moments of(RowEngine engine, int width) {
        return sum(engine.sums(
                inputs -> of(inputs.rows()).spread(inputs.rows().features(), width),
                Moments::sum,
                5.0 * width,
                List.of(),
                List.of()));
    }

    private Moments spread(int[] features, int width) {
        if (features.length == width) {
            return this;
        }
        Moments all = new Moments(width);
        if (rows > 0) {
            Arrays.fill(all.least, 0);
            Arrays.fill(all.most, 0);
        }
        for (int j = 0; j < features.length; j++) {
            all.means[features[j]] = means[j];
            all.counts[features[j]] = counts[j];
            all.squares[features[j]] = squares[j];
            all.least[features[j]] = least[j];
            all.most[features[j]] = most[j];
        }
        all.classWeights = classWeights;
        all.rows = rows;
        all.weight = weight;
        all.squaredWeight = squaredWeight;
        return all;
    }

    private static Moments sum(List<Moments> parts) {
        return parts.stream().reduce(new Moments(parts.get(0).width()), Moments::merge);
    }

    private static Moments of(RowPartition rows) {
        return rows.blocks().stream().map(Moments::of).reduce(new Moments(rows.features().length), Moments::merge);
    }

    private static Moments of(RowBlock block) {
        Moments m = new Moments(block.width());
        if (block.isDense()) {
            return m.ofDense(block);
        }
        for (int row = 0; row < block.rows(); row++) {
            m.addRow(block, row);
        }
        for (int j = 0; j < m.means.length && m.weight > 0; j++) {
            m.means[j] /= m.weight;
        }
        double[] present = new double[block.width()];
        for (int row = 0; row < block.rows(); row++) {
            m.addSquares(block, row, present);
        }
        for (int j = 0; j < m.means.length; j++) {
            if (m.counts[j] < m.rows) {
                m.squares[j] += Math.max(0, m.weight - present[j]) * m.means[j] * m.means[j];
                m.least[j] = Math.min(m.least[j], 0);
                m.most[j] = Math.max(m.most[j], 0);
            }
        }
        return m;
    }

    /** In one reading, by the distances from the first row that has weight. */
    private Moments ofDense(RowBlock block) {
        double[] pivot = {};
        for (int row = 0; row < block.rows(); row++) {
            if (addWeight(block, row)) {
                pivot = pivot.length > 0
                        ? pivot
                        : Arrays.copyOfRange(block.values(), block.start()[row], block.start()[row + 1]);
                addDistances(block.values(), block.start()[row], block.weights()[row], pivot);
            }
        }
        for (int j = 0; j < pivot.length; j++) {
            least[j] = squares[j] == 0 ? pivot[j] : Double.NEGATIVE_INFINITY; // only whether they differ matters
            most[j] = pivot[j];
            squares[j] = Math.max(0, squares[j] - means[j] * (means[j] / weight));
            means[j] = pivot[j] + means[j] / weight;
        }
        return this;
    }

    private void addDistances(double[] values, int first, double w, double[] pivot) {
        for (int j = 0; j < pivot.length; j++) {
            double distance = values[first + j] - pivot[j];
            means[j] += w * distance;
            squares[j] += w * distance * distance;
            counts[j] += isPresent(values[first + j]);
        }
    }

    /** 1 unless x is 0, with no branch. */
    private static int isPresent(double x) {
        return (int) (-(Double.doubleToRawLongBits(x) & Long.MAX_VALUE) >>> 63);
    }

    /** Says whether the row counts. */
    private boolean addWeight(RowBlock block, int row) {
        double w = block.weights()[row];
        int label = block.labels()[row];
        classWeights = label < classWeights.length ? classWeights : Arrays.copyOf(classWeights, label + 1);
        classWeights[label] += w;
        if (w > 0) {
            rows++;
            weight += w;
            squaredWeight += w * w;
        }
        return w > 0;
    }

    private void addRow(RowBlock block, int row) {
        double w = block.weights()[row];
        if (addWeight(block, row)) {
            for (int e = block.start()[row]; e < block.start()[row + 1]; e++) {
                int j = block.column(row, e);
                double x = block.values()[e];
                means[j] += w * x;
                counts[j] += isPresent(x);
                least[j] = x < least[j] ? x : least[j];
                most[j] = x > most[j] ? x : most[j];
            }
        }
    }

    private void addSquares(RowBlock block, int row, double[] present) {
        double w = block.weights()[row];
        for (int e = block.start()[row]; w > 0 && e < block.start()[row + 1]; e++) {
            int j = block.column(row, e);
            squares[j] += w * (block.values()[e] - means[j]) * (block.values()[e] - means[j]);
            present[j] += w;
        }
    }

    /** Adds other rows' moments to these, by the update of Chan, Golub and LeVeque. */
    private Moments merge(Moments other) {
        double share = other.weight > 0 ? other.weight / (weight + other.weight) : 0;
        for (int j = 0; j < means.length; j++) {
            double shift = other.means[j] - means[j];
            means[j] += share * shift;
            squares[j] += other.squares[j] + shift * shift * weight * share;
            counts[j] += other.counts[j];
            least[j] = Math.min(least[j], other.least[j]);
            most[j] = Math.max(most[j], other.most[j]);
        }
        classWeights = Arrays.copyOf(classWeights, Math.max(classWeights.length, other.classWeights.length));
        for (int c = 0; c < other.classWeights.length; c++) {
            classWeights[c] += other.classWeights[c];
        }
        rows += other.rows;
        weight += other.weight;
        squaredWeight += other.squaredWeight;
        return this;
    }

    public int width() {
        return means.length;
    }

    /** The rows that have weight. */
    public long rows() {
        return rows;
    }

    /** The total weight of each class up to the last that occurs. */
    public double[] classWeights() {
        return classWeights.clone();
    }

    /** The sample standard deviation under reliability weights, as MLlib has it. Exactly 0 for a constant feature. */
    public double deviation(int feature) {
        double freedom = weight - squaredWeight / weight;
        return least[feature] < most[feature] && freedom > 0 ? Math.sqrt(squares[feature] / freedom) : 0;
    }

    /** The mean square of a feature's values other than 0. */
    double meanSquare(int feature) {
        return (squares[feature] / weight + means[feature] * means[feature]) * rows / Math.max(1, counts[feature]);
    }

    /**
     * The features that a good model does not standardise, since that would leave the rare ones almost free: indicators,
     * and sparse values. Among those, one that most rows have, and that is larger than an indicator, counts as dense.
     */
    public BitSet indicatorsAndSparse() {
        BitSet unscaled = new BitSet();
        IntStream.range(0, width())
                .filter(j -> Math.abs(squares[j] / weight - means[j] * (1 - means[j])) <= 1e-9 * means[j])
                .forEach(unscaled::set);
        int[] numbers =
                IntStream.range(0, width()).filter(j -> !unscaled.get(j)).toArray();
        if (numbers.length > FEW_NUMBERS
                && Arrays.stream(numbers).mapToDouble(j -> counts[j]).sum() <= RowBlock.DENSE * rows * numbers.length) {
            Arrays.stream(numbers)
                    .filter(j -> counts[j] < rows && (2 * counts[j] < rows || meanSquare(j) <= 1))
                    .forEach(unscaled::set);
        }
        return unscaled;
    }

    /** The mean p (1 - p) of an output under the classes' shares. */
    double labelVariance() {
        return (1
                        - Arrays.stream(classWeights)
                                .map(w -> w / weight * w / weight)
                                .sum())
                / classWeights.length;
    }

    double entries() {
        entries = entries > 0 ? entries : Arrays.stream(counts).sum();
        return entries;
    }

    boolean isDense() {
        return entries() > RowBlock.DENSE * rows * width();
    }

    /**
     * What a coefficient's curvature lacks. A matrix must be safe to factorise; and the curvature says little of a step that
     * moves a typical row's margin far, as that of a rare category would under this slope. The more often the curvature has
     * been measured, the further it is trusted.
     */
    double floor(int feature, double curvature, double slope, int measured) {
        boolean intercept = feature == width();
        double deviation = intercept ? 1 : deviation(feature);
        double typical = intercept ? 1 : deviation * Math.sqrt(rows / Math.max(1, counts[feature]));
        return Math.max(
                        0,
                        Math.abs(slope) * typical / Math.scalb(FARTHEST, Math.min(100, measured / STEPS_TO_DOUBLE))
                                - curvature)
                + 1e-12 * curvature
                + 1e-24 * deviation * deviation;
    }
}
