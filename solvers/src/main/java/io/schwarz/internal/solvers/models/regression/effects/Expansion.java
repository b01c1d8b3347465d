package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.family.Batch;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The loss around an iterate to second order, with the groups' effects eliminated. It takes one pass. Sums are over the rows as they are
 * weighted, and not means. With Z for the indicators of the levels in the index, X for some features, h for the rows' curvatures, and P for
 * the projection that subtracts each group's mean, it has the blocks Z'hPX and X'hPX. The block Z'hPZ is left to {@link SchurComplement}.
 */
final class Expansion {
    /** One step moves a level's effect by about this much at most, since the expansion says little of margins that have moved far. */
    private static final double TRUST_RADIUS = 4;

    /** This share of each level's curvature is added to it, because the effects of two factors are not unique. */
    private static final double REGULARISATION = 1e-13;

    // The arrays that stay in the partitions: for each row, and then for each group.
    static final int CURVATURES = 0;
    static final int INVERSE_PIVOTS = 1;
    static final int RIDGES = 2;
    static final int STEPS = 3;

    // The first sums.
    private static final int LOSS = 0;
    private static final int PEARSON = 1;
    private static final int SQUARES = 2;
    private static final int GAIN = 3;
    private static final int INVERSES = 4;
    private static final int SCALARS = 5;

    // Each of these has a sum for every level in the index. The columns of Z'hPX follow.
    private static final int REDUCED_SLOPE = 0;
    private static final int SLOPE = 1;
    private static final int CURVATURE = 2;
    private static final int COUPLINGS = 3;

    /** What the partitions need to know. Without {@code curvature}, only the slopes are summed. */
    private record Task(Family family, int levels, int[] columns, double ridge, boolean curvature, boolean expected)
            implements Serializable {
        int at(int vector) {
            return SCALARS + vector * levels;
        }

        /** Where the slopes of the features begin. The squares of the features follow, and then X'hPX. */
        int dense() {
            return at(curvature ? COUPLINGS + columns.length : CURVATURE);
        }

        int length() {
            return dense() + columns.length * (curvature ? 2 + columns.length : 1);
        }

        /** What is added to a curvature, so that its own step stays within the trust radius. A margin with a unit has none. */
        double damping(double slope, double own) {
            return family.link().hasUnit() ? 0 : Math.max(0, Math.abs(slope) / TRUST_RADIUS - own);
        }
    }

    final Coefficients point;
    final Panels.Held held;
    private final Design design;
    private final Task task;

    /** @param expected whether the curvatures are Fisher's information */
    Expansion(Design design, Coefficients point, int[] columns, boolean curvature, boolean expected) {
        this.design = design;
        this.point = point;
        Task own = new Task(
                design.family(point.rest()),
                design.levels(),
                columns,
                design.ridge(point.rest(), design.index().largest()),
                curvature,
                expected);
        task = own;
        held = design.panels()
                .keep(in -> new Summing(own, in).run(), own.length(), List.of(point.rest()), List.of(point.groups()));
    }

    int[] columns() {
        return task.columns;
    }

    /** The loss with all penalties, over the total weight. */
    double objective() {
        double sum = held.sums()[LOSS];
        for (int f = design.factors().fixed(); f < design.factors().count(); f++) {
            sum += design.ridge(point.rest(), f) * squares(f) / 2;
        }
        return sum / design.census().weight() + design.penalty().value(design.features(point.rest()));
    }

    double pearson() {
        return held.sums()[PEARSON];
    }

    /** The sum of the squares of a factor's effects. */
    double squares(int factor) {
        return factor == design.index().largest()
                ? held.sums()[SQUARES]
                : design.index()
                        .places(factor)
                        .mapToDouble(l -> point.rest()[l] * point.rest()[l])
                        .sum();
    }

    /** Twice what Newton's step on the groups alone would gain. */
    double groupGain() {
        return held.sums()[GAIN];
    }

    /** The sum of the groups' inverse pivots. */
    double inversePivots() {
        return held.sums()[INVERSES];
    }

    private double[] vector(int which) {
        return Arrays.copyOfRange(held.sums(), task.at(which), task.at(which + 1));
    }

    private double[] withRidges(double[] slopes) {
        for (int f = design.factors().fixed(); f < design.factors().count(); f++) {
            double ridge = design.ridge(point.rest(), f);
            design.index().places(f).forEach(level -> slopes[level] -= ridge * point.rest()[level]);
        }
        return slopes;
    }

    /** The negated gradient by the levels in the index, once the groups have taken their step. */
    double[] levelSlopes() {
        return withRidges(vector(REDUCED_SLOPE));
    }

    /** The same by the features, without their penalty. */
    double[] featureSlopes() {
        return Arrays.copyOfRange(held.sums(), task.dense(), task.dense() + task.columns.length);
    }

    /** Each level's sum of h. */
    double[] levelCurvatures() {
        return vector(CURVATURE);
    }

    /** What is added to the diagonal of Z'hPZ: the ridges and the damping. A level without rows gets 1. */
    double[] added() {
        double[] slopes = withRidges(vector(SLOPE));
        double[] added = levelCurvatures();
        for (int f : design.index().others()) {
            double ridge = design.ridge(point.rest(), f);
            design.index()
                    .places(f)
                    .forEach(l -> added[l] = added[l] + ridge == 0
                            ? 1
                            : ridge + REGULARISATION * added[l] + task.damping(slopes[l], added[l] + ridge));
        }
        return added;
    }

    /** A column of Z'hPX. */
    double[] coupling(int column) {
        return vector(COUPLINGS + column);
    }

    /** The sum of h x^2 for a column, before anything is projected out. */
    double square(int column) {
        return held.sums()[task.dense() + task.columns.length + column];
    }

    /** An entry of X'hPX. */
    double gram(int a, int b) {
        return held.sums()[task.dense() + task.columns.length * (2 + Math.max(a, b)) + Math.min(a, b)];
    }

    /** The work on one partition. */
    private static final class Summing {
        private final Task task;
        private final Panel panel;
        private final double[] effects;
        private final double[] rest;
        private final Stretch stretch;
        private final Batch batch;
        private final double[] h;
        private final double[] inversePivots;
        private final double[] ridges;
        private final double[] steps;
        private final double[] sums;
        private final double[] rows;
        private final double[] scratch;
        private final CompensatedSum loss = new CompensatedSum();

        Summing(Task task, Panels.Inputs in) {
            this.task = task;
            panel = in.panel();
            effects = in.held(0);
            rest = in.shared().get(0);
            stretch = new Stretch(panel);
            batch = new Batch(stretch.capacity, 1);
            h = task.family instanceof Gaussian ? panel.weights() : new double[panel.rows()];
            inversePivots = new double[panel.groups()];
            ridges = new double[panel.groups()];
            steps = new double[panel.groups()];
            sums = new double[task.length()];
            rows = new double[stretch.capacity];
            scratch = new double[stretch.capacity];
        }

        Panels.Kept run() {
            while (stretch.advance()) {
                stretch.load(effects, rest, task.levels, batch);
                if (task.expected) {
                    task.family.information(batch);
                } else {
                    task.family.evaluate(batch);
                }
                weigh();
                stretch.scatter(batch.residuals, sums, task.at(SLOPE));
                for (int g = stretch.firstGroup; g < stretch.endGroup; g++) {
                    eliminate(g);
                }
                stretch.scatter(batch.residuals, sums, task.at(REDUCED_SLOPE));
                for (int a = 0; a < task.columns.length; a++) {
                    sums[task.dense() + a] += stretch.dot(batch.residuals, task.columns[a], scratch);
                }
                if (task.curvature) {
                    addCurvatures();
                }
            }
            sums[LOSS] = loss.value();
            return new Panels.Kept(new double[][] {h, inversePivots, ridges, steps}, new Doubles(sums));
        }

        private void weigh() {
            double[] weights = panel.weights();
            double total = 0;
            double pearson = 0;
            for (int i = 0, row = stretch.first; i < stretch.size; i++, row++) {
                double r = batch.residuals[i];
                total += weights[row] * batch.losses[i];
                pearson += batch.curvatures[i] > 0 ? weights[row] * r * r / batch.curvatures[i] : 0;
                batch.residuals[i] = weights[row] * r;
                batch.curvatures[i] *= weights[row];
            }
            loss.add(total);
            sums[PEARSON] += pearson;
            if (!(task.family instanceof Gaussian)) {
                System.arraycopy(batch.curvatures, 0, h, stretch.first, stretch.size);
            }
        }

        /** Takes Newton's step in one group's effect, and leaves the residuals that the expansion predicts after it. */
        private void eliminate(int g) {
            int from = panel.start()[g] - stretch.first;
            int to = panel.start()[g + 1] - stretch.first;
            double slope = -task.ridge * effects[g];
            double curvature = 0;
            for (int i = from; i < to; i++) {
                slope += batch.residuals[i];
                curvature += batch.curvatures[i];
            }
            ridges[g] = task.ridge + task.damping(slope, curvature + task.ridge);
            inversePivots[g] = curvature + ridges[g] >= Double.MIN_NORMAL ? 1 / (curvature + ridges[g]) : 0;
            double step = slope * inversePivots[g];
            steps[g] = step;
            for (int i = from; i < to; i++) {
                batch.residuals[i] -= batch.curvatures[i] * step;
            }
            sums[SQUARES] += effects[g] * effects[g];
            sums[GAIN] += slope * step;
            sums[INVERSES] += inversePivots[g];
        }

        private void addCurvatures() {
            int count = task.columns.length;
            stretch.scatter(batch.curvatures, sums, task.at(CURVATURE));
            for (int a = 0; a < count; a++) {
                stretch.feature(task.columns[a], rows);
                for (int i = 0; i < stretch.size; i++) {
                    scratch[i] = batch.curvatures[i] * rows[i];
                }
                sums[task.dense() + count + a] += Dense.dot(scratch, rows, stretch.size);
                stretch.project(h, inversePivots, rows);
                stretch.scatter(rows, sums, task.at(COUPLINGS + a));
                for (int b = 0; b <= a; b++) {
                    sums[task.dense() + count * (2 + a) + b] += stretch.dot(rows, task.columns[b], scratch);
                }
            }
        }
    }
}
