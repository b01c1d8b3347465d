package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.kernel.Kernels;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A partition's own copy of the coefficients, as the unshrunk: the product over each feature's L2 weight. The coefficients
 * are the unshrunk after a threshold and a clip.
 */
final class LocalCoefficients {
    /** The places of the shared inputs. */
    static final int UNSHRUNK = 0;

    static final int INVERSE_PENALTIES = 1;
    static final int SHARERS = 2;
    static final int THRESHOLDS = 3;
    static final int LOWER = 4;
    static final int UPPER = 5;

    final double[] unshrunk;
    /** For each feature, how far its unshrunk moves with its product. */
    final double[] inversePenalties;

    final double[] sharers;
    private final double[] thresholds;
    private final Bounds bounds;
    private final int outputs;
    private final int[] features;
    private final double[] global;
    private final double[] centre;
    private final boolean plain;

    /** The intercept's unshrunk is from a centre. */
    LocalCoefficients(RowEngine.Inputs in, double[] centre) {
        this.centre = centre;
        global = in.shared().get(UNSHRUNK);
        features = in.rows().features();
        List<double[]> shared = in.shared();
        outputs = centre.length;
        double[] own = DesignMatrix.gather(global, features, outputs);
        unshrunk = own == global ? own.clone() : own;
        DesignMatrix.addScaled(1, centre, 0, unshrunk, unshrunk.length - outputs, outputs);
        inversePenalties = DesignMatrix.gather(shared.get(INVERSE_PENALTIES), features, 1);
        sharers = DesignMatrix.gather(shared.get(SHARERS), features, 1);
        thresholds = DesignMatrix.gather(shared.get(THRESHOLDS), features, 1);
        bounds = shared.get(LOWER).length == 0
                ? Bounds.NONE
                : new Bounds(
                        DesignMatrix.gather(shared.get(LOWER), features, outputs),
                        DesignMatrix.gather(shared.get(UPPER), features, outputs));
        plain = bounds.isEmpty() && Arrays.stream(thresholds).allMatch(threshold -> threshold == 0);
    }

    private double coefficient(int feature, int i) {
        double shrunk = Penalty.shrink(unshrunk[i], thresholds[feature]);
        return bounds.isEmpty() ? shrunk : bounds.clip(i, shrunk);
    }

    /** Overwrites the unshrunk with its change, times a share for each feature. */
    double[] change(IntToDoubleFunction shares) {
        DesignMatrix.addScaled(-1, centre, 0, unshrunk, unshrunk.length - outputs, outputs);
        for (int j = 0, i = 0; j <= features.length; j++) {
            double share = shares.applyAsDouble(j);
            int first = j < features.length ? features[j] * outputs : global.length - outputs;
            for (int k = 0; k < outputs; k++, i++) {
                unshrunk[i] = share * (unshrunk[i] - global[first + k]);
            }
        }
        return unshrunk;
    }

    double[] coefficients() {
        return plain
                ? unshrunk
                : IntStream.range(0, unshrunk.length)
                        .mapToDouble(i -> coefficient(i / outputs, i))
                        .toArray();
    }

    /** Writes a row's margins. */
    void margins(RowBlock rows, int row, double[] margins) {
        if (plain) {
            System.arraycopy(unshrunk, rows.width() * outputs, margins, 0, outputs);
            Kernels.BEST.addRowTimes(rows, row, unshrunk, outputs, margins, 0);
            return;
        }
        Arrays.fill(margins, 0);
        addMargins(rows.width(), 1, margins);
        for (int e = rows.start()[row]; e < rows.start()[row + 1]; e++) {
            addMargins(rows.columns()[e], rows.values()[e], margins);
        }
    }

    private void addMargins(int feature, double x, double[] margins) {
        for (int k = 0; k < outputs; k++) {
            margins[k] += x * coefficient(feature, feature * outputs + k);
        }
    }
}
