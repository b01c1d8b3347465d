package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.dense.DenseMatrix;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.PartialSum;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One block of the Hessian for each output, of some {@link BlockShape}. With a free intercept the blocks are those of
 * centred features, which the intercept no longer disturbs.
 */
final class BlockPreconditioner {
    private static final int CHUNK = 256;

    /**
     * Where there are enough coefficients to interpolate the rows, many directions change no margin, and the blocks cannot see
     * that only the penalty curves them. The penalty then counts up to this many times, as LIBLINEAR mixes the identity into
     * its diagonal.
     */
    private static final double MOST_BOOST = 300;

    /** The rows may be interpolated if there are at most so many for each coefficient. */
    private static final double INTERPOLATED_ROWS = 20;

    /** The penalty counts as many times as {@link Penalty#rowCurvature} is above this. */
    private static final double UNBOOSTED_CURVATURE = 15;

    /** Where the penalty is absent or too weak for that, the preconditioner assumes a ridge of this divided by the rows. */
    private static final double STAND_IN = 100;

    /** That ridge fades once the blocks have been measured so many times. */
    private static final double STAND_IN_REFRESHES = 8;

    final BlockShape shape;
    int refreshes;

    /** How often a step has collapsed. Each time the blocks come nearer to their diagonal. */
    int failures;

    private final Penalty penalty;
    private final TrainingRows rows;
    private final Moments moments;
    private final Damping damping;
    private final double[] deviations;
    private final double[] centres;
    private final double sampleSize;

    private final double rowCurvature; // or 0 where the rows are not interpolated, or the blocks see that they are
    private List<DenseMatrix> full = List.of();
    private double[] curvatures = {};
    private double[] diagonal = {};

    BlockPreconditioner(TrainingRows rows, Penalty penalty, Damping damping, BlockShape shape) {
        this.rows = rows;
        this.damping = damping;
        this.penalty = penalty;
        this.moments = rows.moments();
        this.shape = shape;
        deviations = IntStream.range(0, penalty.features)
                .mapToDouble(j -> penalty.fixed.get(j) ? 1 : moments.deviation(j))
                .toArray();
        boolean movable = penalty.hasMovableIntercept();
        centres = IntStream.range(0, penalty.features)
                .mapToDouble(j -> movable && !penalty.fixed.get(j) ? moments.means()[j] : 0)
                .toArray();
        sampleSize = shape.kind() == BlockShape.Kind.SAMPLED_BLOCKS ? shape.sampleSize() : 0;
        for (int a = 0; a < shape.features().length && sampleSize == 0; a++) {
            centres[shape.features()[a]] = 0; // the block has the intercept
        }
        int used = penalty.features - penalty.fixed.cardinality();
        boolean unseen =
                shape.kind() == BlockShape.Kind.SHARED_BLOCK || shape.features().length < used || penalty.isAbsent();
        // The figures above are for a loss whose curvature is at most about 1, as that of classes is.
        double rowScale = rows.family().classes() > 0 ? 1 : rows.nullCurvature();
        rowCurvature = unseen && INTERPOLATED_ROWS * penalty.outputs * used >= moments.rows()
                ? penalty.rowCurvature(moments) * rowScale
                : 0;
    }

    BlockPreconditioner inShape(BlockShape other) {
        BlockPreconditioner blocks = new BlockPreconditioner(rows, penalty, damping, other);
        blocks.refreshes = refreshes;
        blocks.failures = failures;
        return blocks;
    }

    boolean isEmpty() {
        return refreshes == 0;
    }

    /** Measures the blocks at b, where the outputs have these total curvatures. */
    void refresh(HessianCache cache, double[] b, double[] present, double[] steepest) {
        int outputs = penalty.outputs;
        boolean shared = shape.kind() == BlockShape.Kind.SHARED_BLOCK;
        GramMatrices grams = shared || shape.kind() == BlockShape.Kind.FREQUENT_FEATURES
                ? new GramMatrices(
                        shape.features(), shared ? GramMatrices.Kind.SHARED : GramMatrices.Kind.OUTPUTS, outputs)
                : null;
        int count = refreshes++;
        Supplier<HessianCache.Measured> pass = () -> new HessianCache.Measured(
                rows.engine()
                        .sums(
                                new HessianPass(
                                        rows.family(), moments.weight(), present, shape.sampleSize(), count, grams),
                                HessianPass.Result::sum,
                                (double) b.length + (grams == null ? 0 : grams.length()),
                                sampleSize > 0 ? List.of(b, centres, moments.means(), deviations) : List.of(b, centres),
                                List.of()),
                present);
        HessianCache.Measured measured = cache.measure(count == 0, pass);
        List<HessianPass.Result> parts = measured.parts();
        double[] totals = measured.totals();
        PartialSum.Total squares =
                PartialSum.total(parts.stream().map(HessianPass.Result::sums).toList(), outputs, new double[b.length]);
        curvatures = squares.product();
        diagonal = new double[b.length];
        for (int j = 0, i = 0; j <= penalty.features; j++) {
            double ridge = ridge(j);
            for (int k = 0; k < outputs; k++, i++) {
                curvatures[i] = j == penalty.features
                        ? totals[k]
                        : Math.max(0, curvatures[i] + totals[k] * centres[j] * centres[j]);
                double sum = curvatures[i] + ridge;
                diagonal[i] = penalty.fixed.get(j)
                        ? Double.POSITIVE_INFINITY
                        : sum + damping.of(j, sum, steepest[i], refreshes);
            }
        }
        if (grams == null) {
            List<float[]> sample =
                    parts.stream().flatMap(part -> part.rows().stream()).toList();
            full = IntStream.range(0, sampleSize > 0 ? outputs : 0)
                    .parallel()
                    .mapToObj(k -> sampled(sample, k))
                    .toList();
        } else if (shared) {
            full = shared(grams, squares.sums(), totals);
        } else {
            full = IntStream.range(0, outputs)
                    .parallel()
                    .mapToObj(k -> withRidge(
                            DenseMatrix.of(size(), (row, column) -> squares.sums()[grams.place(row, column) + k]),
                            k,
                            0))
                    .toList();
        }
    }

    private int size() {
        return shape.features().length + 1;
    }

    private int feature(int place) {
        return place < shape.features().length ? shape.features()[place] : penalty.features;
    }

    /** The penalty's curvature, and a little more: without L2 a block can be singular. */
    private double ridge(int feature) {
        double deviation = feature == penalty.features ? 1 : deviations[feature];
        double boost = Math.max(1, Math.min(MOST_BOOST, rowCurvature / UNBOOSTED_CURVATURE));
        double standIn =
                boost < MOST_BOOST || feature == penalty.features || shape.kind() == BlockShape.Kind.SHARED_BLOCK
                        ? 0
                        : STAND_IN / Math.pow(Math.max(1, refreshes / STAND_IN_REFRESHES), 2);
        // Where there is an L2 weight, that weight times rowCurvature / features is about deviation^2 / rows.
        double held = penalty.l2[feature] > 0
                ? penalty.l2[feature] * Math.max(boost, standIn * rowCurvature / penalty.features)
                : standIn / moments.rows() * deviation * deviation;
        return held + 1e-16 * deviation * deviation + 0.01 * penalty.l1[feature] * deviation / damping.marginScale();
    }

    /** Raises a block's diagonal by the ridge, by a share of the exact curvature, and to at least half of that. */
    private DenseMatrix withRidge(DenseMatrix block, int output, double unseen) {
        double share = unseen + shrinkage();
        for (int a = 0; a < size(); a++) {
            int i = feature(a) * penalty.outputs + output;
            block.add(
                    a,
                    a,
                    penalty.fixed.get(feature(a))
                            ? 0
                            : Math.max(0, curvatures[i] / 2 - block.get(a, a))
                                    + diagonal[i]
                                    - curvatures[i]
                                    + share * curvatures[i]);
        }
        return block;
    }

    /** The share of its diagonal that is added to a block after steps have collapsed. */
    private double shrinkage() {
        return failures == 0 ? 0 : Math.pow(10, Math.min(failures, 6) - 4.0);
    }

    /** Outputs whose curvatures are within a factor of three have one factor between them. */
    private List<DenseMatrix> shared(GramMatrices grams, double[] sums, double[] totals) {
        double whole = Arrays.stream(totals).sum();
        Map<Long, DenseMatrix> byLevel = new HashMap<>();
        return IntStream.range(0, totals.length)
                .mapToObj(k -> byLevel.computeIfAbsent(
                        Math.round(Math.log(Math.max(1e-3, totals[k] * totals.length / whole)) / Math.log(3)),
                        level -> {
                            double share = Math.pow(3, level) / totals.length;
                            return DenseMatrix.of(size(), (row, column) -> {
                                double entry = share * sums[grams.place(row, column)];
                                return row == column ? entry * (1 + 1e-12 + shrinkage()) + ridge(feature(row)) : entry;
                            });
                        }))
                .toList();
    }

    /** A sample can miss a rare feature, or any direction that has so small a share of the rows. */
    private DenseMatrix sampled(List<float[]> sample, int output) {
        int size = size();
        DenseMatrix block = new DenseMatrix(size);
        Workspace workspace = new Workspace();
        double[] chunk = new double[(CHUNK + 1) * size + Kernels.GRAM_TILE];
        int count = 0;
        for (float[] row : sample) {
            if (row[size - 1 + output] > 0) {
                unpack(row, row[size - 1 + output], chunk, size * count++);
            }
            if (count == CHUNK) {
                block.addOuterProducts(chunk, count, workspace);
                count = 0;
            }
        }
        block.addOuterProducts(chunk, count, workspace);
        return withRidge(block, output, 1 / sampleSize);
    }

    private void unpack(float[] row, double root, double[] chunk, int at) {
        for (int j = 0; j < centres.length; j++) {
            chunk[at + j] = root * (row[j] * deviations[j] + (moments.means()[j] - centres[j]));
        }
        chunk[at + centres.length] = root;
    }

    /** Overwrites r with the blocks' solutions on the entries that are not held, and with 0 on the others. */
    void solve(double[] r, BitSet held) {
        int outputs = penalty.outputs;
        int intercept = centres.length * outputs;
        for (int j = 0; j < centres.length; j++) {
            DesignMatrix.addScaled(-centres[j], r, intercept, r, j * outputs, outputs);
        }
        List<double[]> solved = (shape.kind() == BlockShape.Kind.SHARED_BLOCK
                        ? IntStream.range(0, full.size())
                        : IntStream.range(0, full.size()).parallel())
                .mapToObj(k -> solveFull(r, held, k))
                .toList();
        for (int i = 0; i < r.length; i++) {
            r[i] /= diagonal[i];
        }
        for (int k = 0; k < solved.size(); k++) {
            double[] x = solved.get(k);
            for (int a = 0; a < x.length; a++) {
                r[feature(a) * outputs + k] = x[a];
            }
        }
        for (int i = held.nextSetBit(0); i >= 0; i = held.nextSetBit(i + 1)) {
            r[i] = 0;
        }
        for (int j = 0; j < centres.length; j++) {
            DesignMatrix.addScaled(-centres[j], r, j * outputs, r, intercept, outputs);
        }
    }

    /** A shared block is not factorised again for each output's held entries. */
    private double[] solveFull(double[] r, BitSet held, int output) {
        double[] x = new double[size()];
        BitSet left = new BitSet();
        for (int a = 0; a < x.length; a++) {
            int i = feature(a) * penalty.outputs + output;
            x[a] = held.get(i) ? 0 : r[i];
            left.set(a, penalty.fixed.get(feature(a)) || (held.get(i) && shape.kind() != BlockShape.Kind.SHARED_BLOCK));
        }
        full.get(output).solve(x, left, new Workspace());
        return x;
    }
}
