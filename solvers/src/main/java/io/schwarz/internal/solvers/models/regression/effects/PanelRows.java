package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns panels back into plain rows, so that the passes of an ordinary regression can measure a model with effects. */
public final class PanelRows {
    private PanelRows() {}

    /** The coefficients of rows whose last feature is the sum of their effects, from those of the other features and the intercept. */
    public static double[] coefficients(double[] b) {
        double[] wider = Arrays.copyOf(b, b.length + 1);
        wider[b.length] = b[b.length - 1];
        wider[b.length - 1] = 1;
        return wider;
    }

    /** The rows with the sum of their effects as a last feature. */
    static RowEngine withEffects(Design design, Coefficients u) {
        int width = design.width();
        return new RowEngine(
                design.panels().workers,
                design.panels()
                        .cache(
                                in -> {
                                    Panel panel = in.panel();
                                    double[] effects = new double[panel.rows()];
                                    Stretch stretch = new Stretch(panel);
                                    double[] rows = new double[stretch.capacity];
                                    while (stretch.advance()) {
                                        stretch.gather(in.shared().get(0), 0, rows);
                                        stretch.addGroups(in.held(0), rows);
                                        System.arraycopy(rows, 0, effects, stretch.first, stretch.size);
                                    }
                                    double[][] x = Arrays.copyOf(panel.x(), width + 1);
                                    x[width] = effects;
                                    return partition(panel, x, panel.y(), panel.weights(), panel.offsets());
                                },
                                "rows with effects",
                                List.of(u.rest()),
                                List.of(u.groups())));
    }

    /**
     * The rows of the least-squares problem that Newton's last step solved, with the effects taken out of the features. A row's weight is its
     * curvature, and its response is its residual on the scale of the margin, with its random effects added back. The product of the three is
     * the row's score.
     */
    static RowEngine scores(Design design, Coefficients u, NewtonSystem system) {
        Family family = design.family(u.rest());
        int levels = design.levels();
        int[] columns = system.expansion.columns();
        boolean randomGroups = design.factors().isRandom(design.index().largest());
        double[] random = new double[levels];
        Arrays.setAll(random, level -> design.factors().isRandom(design.index().factor(level)) ? u.rest()[level] : 0);
        return new RowEngine(
                design.panels().workers,
                design.panels()
                        .cache(
                                in -> {
                                    Panel panel = in.panel();
                                    double[][] arrays = in.kept().get(1).arrays();
                                    double[] h = arrays[Expansion.CURVATURES];
                                    double[][] x = new double[columns.length][panel.rows()];
                                    double[] y = new double[panel.rows()];
                                    Stretch stretch = new Stretch(panel);
                                    Batch batch = new Batch(stretch.capacity, 1);
                                    double[] rows = new double[stretch.capacity];
                                    double[] scratch = new double[stretch.capacity];
                                    while (stretch.advance()) {
                                        stretch.load(in.held(0), in.shared().get(0), levels, batch);
                                        family.information(batch);
                                        stretch.gather(in.shared().get(1), 0, rows);
                                        if (randomGroups) {
                                            stretch.addGroups(in.held(0), rows);
                                        }
                                        for (int i = 0; i < stretch.size; i++) {
                                            y[stretch.first + i] = rows[i]
                                                    + (batch.curvatures[i] > 0
                                                            ? batch.residuals[i] / batch.curvatures[i]
                                                            : 0);
                                        }
                                        for (int a = 0; a < columns.length; a++) {
                                            stretch.feature(columns[a], rows);
                                            stretch.gather(in.shared().get(2 + a), 0, scratch);
                                            DesignMatrix.addScaled(-1, scratch, 0, rows, 0, stretch.size);
                                            stretch.project(h, arrays[Expansion.INVERSE_PIVOTS], rows);
                                            for (int i = 0, row = stretch.first; i < stretch.size; i++, row++) {
                                                x[a][row] = h[row] > 0 ? rows[i] / h[row] : 0;
                                            }
                                        }
                                    }
                                    return partition(
                                            panel,
                                            x,
                                            y,
                                            Arrays.stream(h)
                                                    .map(weight -> Math.max(weight, Double.MIN_NORMAL))
                                                    .toArray(),
                                            new double[0]);
                                },
                                "scores",
                                Stream.concat(Stream.of(u.rest(), random), system.freed.stream())
                                        .toList(),
                                List.of(u.groups(), system.expansion.held)));
    }

    /** Dense blocks of about a million numbers, with the panel's tags. */
    private static RowPartition partition(Panel panel, double[][] x, double[] y, double[] weights, double[] offsets) {
        List<RowBlock> blocks = new ArrayList<>();
        int width = x.length;
        int tags = panel.tags().length;
        for (int first = 0, step = 1 + (1 << 20) / (width + 1); first < y.length; first += step) {
            int end = Math.min(y.length, first + step);
            double[] values = new double[(end - first) * width];
            long[] own = new long[(end - first) * tags];
            for (int j = 0; j < width; j++) {
                for (int row = first; row < end; row++) {
                    values[(row - first) * width + j] = x[j][row];
                }
            }
            for (int k = 0; k < tags; k++) {
                for (int row = first; row < end; row++) {
                    own[(row - first) * tags + k] = panel.tags()[k][row];
                }
            }
            blocks.add(new RowBlock(
                    width,
                    IntStream.rangeClosed(0, end - first)
                            .map(row -> row * width)
                            .toArray(),
                    new int[0],
                    values,
                    new int[0],
                    Arrays.copyOfRange(y, first, end),
                    Arrays.copyOfRange(weights, first, end),
                    offsets.length == 0 ? offsets : Arrays.copyOfRange(offsets, first, end),
                    own));
        }
        return RowPartition.of(blocks, width);
    }
}
