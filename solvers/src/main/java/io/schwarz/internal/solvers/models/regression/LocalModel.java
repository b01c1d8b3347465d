package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A partition's own copy of the coefficients, as the pull: the image over each feature's L2 weight. The coefficients
 * are the pull after a threshold and a clip.
 */
final class LocalModel {
    /** The places of the shared inputs. */
    static final int PULL = 0;

    static final int COMPLIANCES = 1;
    static final int HOLDERS = 2;
    static final int THRESHOLDS = 3;
    static final int LOWER = 4;
    static final int UPPER = 5;

    final double[] pull;
    /** For each feature, how far its pull moves with its image. */
    final double[] compliances;

    final double[] holders;
    private final double[] thresholds;
    private final Bounds bounds;
    private final int outputs;
    private final int[] features;
    private final double[] global;
    private final double[] centre;
    private final boolean plain;

    /** The intercept's pull is from a centre. */
    LocalModel(RowEngine.Inputs in, double[] centre) {
        this.centre = centre;
        global = in.shared().get(PULL);
        features = in.rows().features();
        List<double[]> shared = in.shared();
        outputs = centre.length;
        pull = Products.gather(global, features, outputs, new double[(features.length + 1) * outputs]);
        Products.addScaled(1, centre, 0, pull, pull.length - outputs, outputs);
        compliances = Products.gather(shared.get(COMPLIANCES), features, 1);
        holders = Products.gather(shared.get(HOLDERS), features, 1);
        thresholds = Products.gather(shared.get(THRESHOLDS), features, 1);
        bounds = shared.get(LOWER).length == 0
                ? Bounds.NONE
                : new Bounds(
                        Products.gather(shared.get(LOWER), features, outputs),
                        Products.gather(shared.get(UPPER), features, outputs));
        plain = bounds.isEmpty() && Arrays.stream(thresholds).allMatch(threshold -> threshold == 0);
    }

    private double coefficient(int feature, int i) {
        double shrunk = Penalty.shrink(pull[i], thresholds[feature]);
        return bounds.isEmpty() ? shrunk : bounds.clip(i, shrunk);
    }

    /** Overwrites the pull with its change, times a share for each feature. */
    double[] change(IntToDoubleFunction shares) {
        Products.addScaled(-1, centre, 0, pull, pull.length - outputs, outputs);
        for (int j = 0, i = 0; j <= features.length; j++) {
            double share = shares.applyAsDouble(j);
            int first = j < features.length ? features[j] * outputs : global.length - outputs;
            for (int k = 0; k < outputs; k++, i++) {
                pull[i] = share * (pull[i] - global[first + k]);
            }
        }
        return pull;
    }

    double[] coefficients() {
        return plain
                ? pull
                : IntStream.range(0, pull.length)
                        .mapToDouble(i -> coefficient(i / outputs, i))
                        .toArray();
    }

    /** Writes a row's margins. */
    void margins(RowBlock rows, int row, double[] margins) {
        if (plain) {
            Products.margins(rows, row, row + 1, pull, outputs, margins);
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
