package io.schwarz.internal.solvers.logistic;

import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.DenseMatrix;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One block of the Hessian for each output: full where that is affordable, and else its diagonal. With a free
 * intercept the blocks are those of centred features, which the intercept no longer disturbs.
 */
final class NewtonBlocks {
    private static final int CHUNK = 256;

    private final Penalty penalty;
    private final double[] means;
    private final double[] deviations;
    private final double[] centres;
    private final double sampleSize;
    private final @Nullable DenseMatrix[] full;
    private double[] diagonal = {};
    int refreshes;

    NewtonBlocks(Penalty penalty, Moments moments) {
        this.penalty = penalty;
        means = moments.means;
        deviations = IntStream.range(0, means.length)
                .mapToDouble(j -> penalty.unused.get(j) ? 1 : moments.deviation(j))
                .toArray();
        boolean movable = penalty.freeIntercept
                && IntStream.range(penalty.size() - penalty.outputs, penalty.bounds.lower().length)
                        .allMatch(i -> Double.isInfinite(penalty.bounds.lower()[i])
                                && Double.isInfinite(penalty.bounds.upper()[i]));
        centres = IntStream.range(0, means.length)
                .mapToDouble(j -> movable && !penalty.unused.get(j) ? means[j] : 0)
                .toArray();
        double wanted = Math.max(3000, 4.0 * means.length);
        sampleSize = !areFull(means.length, penalty.outputs)
                ? 0
                : moments.rows <= wanted ? Double.POSITIVE_INFINITY : wanted;
        full = new DenseMatrix[penalty.outputs];
    }

    /** Whether full blocks cost no more than a few seconds and a few hundred megabytes. */
    static boolean areFull(int features, int outputs) {
        double size = features + 1.0;
        return outputs * size * size * size <= 2e10 && outputs * size * Math.max(size, 3000) <= 5e7;
    }

    /** Whether a refresh costs little more than a pass. */
    boolean areCheap() {
        return sampleSize == 0 || penalty.outputs * Math.pow(means.length, 2) < 1e5;
    }

    boolean isEmpty() {
        return refreshes == 0;
    }

    /** Measures the blocks at b, where the outputs have these total curvatures. */
    void refresh(PrimalPasses passes, double[] b, double[] totals) {
        int outputs = penalty.outputs;
        List<CurvaturePass.Curvature> parts = passes.engine()
                .sums(
                        new CurvaturePass(outputs, passes.totalWeight(), totals, sampleSize, refreshes++),
                        CurvaturePass.Curvature::sum,
                        2.0 * b.length,
                        List.of(b, centres, means, deviations),
                        List.of());
        diagonal = Tally.total(
                        parts.stream().map(CurvaturePass.Curvature::squares).toList(), outputs, new double[b.length])
                .image();
        double[] stored = Tally.total(
                        parts.stream().map(CurvaturePass.Curvature::stored).toList(), outputs, new double[b.length])
                .image();
        for (int j = 0, i = 0; j <= means.length; j++) {
            for (int k = 0; k < outputs; k++, i++) {
                diagonal[i] +=
                        j == means.length ? totals[k] : Math.max(0, totals[k] - stored[i]) * centres[j] * centres[j];
            }
        }
        if (sampleSize > 0) {
            List<float[]> sample =
                    parts.stream().flatMap(part -> part.rows().stream()).toList();
            IntStream.range(0, outputs).parallel().forEach(k -> full[k] = block(sample, k));
        }
    }

    /** The penalty's curvature, and a little more: without L2 a block can be singular. */
    private double ridge(int feature, double curvature) {
        double deviation = feature == means.length ? 1 : deviations[feature];
        return penalty.l2[feature]
                + 0.01 * penalty.l1[feature] * deviation
                + 1e-12 * curvature
                + 1e-16 * deviation * deviation;
    }

    private DenseMatrix block(List<float[]> sample, int output) {
        int size = means.length + 1;
        DenseMatrix block = new DenseMatrix(size);
        Workspace workspace = new Workspace();
        double[] chunk = new double[(CHUNK + 1) * size + Kernels.GRAM_TILE];
        int count = 0;
        for (float[] row : sample) {
            if (row[means.length + output] > 0) {
                unpack(row, row[means.length + output], chunk, size * count++);
            }
            if (count == CHUNK) {
                block.addOuterProducts(chunk, count, workspace);
                count = 0;
            }
        }
        block.addOuterProducts(chunk, count, workspace);
        for (int j = 0; j < size; j++) {
            // The sample can miss a rare feature altogether.
            double exact = diagonal[j * penalty.outputs + output];
            block.add(j, j, Math.max(0, exact / 2 - block.get(j, j)) + ridge(j, exact));
        }
        return block;
    }

    private void unpack(float[] row, double root, double[] chunk, int at) {
        for (int j = 0; j < means.length; j++) {
            chunk[at + j] = root * (row[j] * deviations[j] + (means[j] - centres[j]));
        }
        chunk[at + means.length] = root;
    }

    /** Overwrites r with the blocks' solutions on the entries that are not held, and with 0 on the others. */
    void solve(double[] r, BitSet held) {
        int outputs = penalty.outputs;
        int intercept = means.length * outputs;
        for (int j = 0; j < means.length; j++) {
            Products.addScaled(-centres[j], r, intercept, r, j * outputs, outputs);
        }
        if (sampleSize > 0) {
            IntStream.range(0, outputs).parallel().forEach(k -> solveFull(r, held, k));
        } else {
            for (int j = 0, i = 0; j <= means.length; j++) {
                for (int k = 0; k < outputs; k++, i++) {
                    r[i] = held.get(i) ? 0 : r[i] / (diagonal[i] + ridge(j, diagonal[i]));
                }
            }
        }
        for (int j = 0; j < means.length; j++) {
            Products.addScaled(-centres[j], r, j * outputs, r, intercept, outputs);
        }
    }

    private void solveFull(double[] r, BitSet held, int output) {
        double[] x = new double[means.length + 1];
        BitSet heldHere = new BitSet();
        for (int j = 0; j < x.length; j++) {
            x[j] = r[j * penalty.outputs + output];
            heldHere.set(j, held.get(j * penalty.outputs + output));
        }
        Objects.requireNonNull(full[output]).solve(x, heldHere, new Workspace());
        for (int j = 0; j < x.length; j++) {
            r[j * penalty.outputs + output] = x[j];
        }
    }
}
