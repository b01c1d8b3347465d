package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.factors.CrossTables;
import io.schwarz.internal.solvers.models.regression.factors.SeparatedTail;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.BlockElimination;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.schwarz.newton.DenseQuadratic;
import io.schwarz.internal.solvers.schwarz.space.Preconditioned;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The step of Newton's proximal method: the minimiser of the quadratic model on the exact Hessian, with all outputs coupled,
 * plus the penalty. Under L1 the model has only a working set: the features in use, and those that most violate optimality.
 */
final class ProximalNewton {
    /** The features that may join the working set at a step, unless more are in use. */
    private static final int NEWCOMERS = 48;

    /** What centring may lose of an entry. */
    private static final double ROUNDING = 1e-14;

    private final Penalty penalty;
    private final Moments moments;
    private final Damping damping;
    private final StepPlan plan;
    private final int[] used;

    /** That of the last step on cross-tables. */
    double lastDecrement;

    ProximalNewton(Penalty penalty, Damping damping, StepPlan plan) {
        this.penalty = penalty;
        this.moments = damping.moments();
        this.damping = damping;
        this.plan = plan;
        this.used = IntStream.range(0, penalty.features)
                .filter(j -> !penalty.fixed.get(j))
                .toArray();
    }

    private GramMatrices on(int[] features) {
        return plan.hessian(features);
    }

    /** Where the whole Hessian is cheap, a working set would only take more steps. */
    private boolean hasWorkingSet() {
        return penalty.hasL1 && used.length > NEWCOMERS && !plan.isHessianCheap(used);
    }

    /** The sums that every step needs, if they are so cheap that the pass for the gradient can bring them; or null. */
    @Nullable
    GramMatrices everyPass() {
        return !hasWorkingSet() && plan.isHessianCheap(used) ? on(used) : null;
    }

    /** The sums that a step from b needs, or null if they would cost too much. */
    @Nullable
    GramMatrices needs(double[] b, Preconditioned.Slope slope, int iteration) {
        if (!hasWorkingSet()) {
            return plan.affordsNewton(used, iteration) ? on(used) : null;
        }
        if (!plan.affordsNewton(new int[0], iteration)) {
            return null;
        }
        BitSet active = new BitSet();
        double[] violations = new double[penalty.features];
        for (int j : used) {
            for (int i = j * penalty.outputs; i < (j + 1) * penalty.outputs; i++) {
                if (b[i] != 0 || penalty.free.get(j)) {
                    active.set(j);
                }
                violations[j] = Math.max(violations[j], Math.abs(slope.steepest()[i]) / moments.deviation(j));
            }
            violations[j] = active.get(j) ? 0 : violations[j];
        }
        int inUse = active.cardinality();
        for (int room = Math.max(NEWCOMERS, inUse); room >= Math.max(NEWCOMERS / 4, inUse / 4); room /= 2) {
            int[] features = IntStream.concat(
                            active.stream(), Arrays.stream(Dense.largest(violations, violations.length, room)))
                    .sorted()
                    .toArray();
            if (plan.affordsNewton(features, iteration)) {
                return on(features);
            }
        }
        return null;
    }

    /** The point where the model at b is least. So many steps went before, and the Gram matrices stand at the end of the sums. */
    double[] minimiser(double[] b, Preconditioned.Slope slope, GramMatrices grams, double[] sums, int steps) {
        if (grams.levels().count() > 0) {

            return Dense.combine(
                    1,
                    b,
                    -1,
                    BlockElimination.solve(grams, sums, ridge(slope, steps), slope.smooth(), penalty.fixed::get));
        }
        int outputs = penalty.outputs;
        int[] features = penalty.fixed.get(penalty.features)
                ? grams.features()
                : IntStream.concat(Arrays.stream(grams.features()), IntStream.of(penalty.features))
                        .toArray();
        int[] places = IntStream.range(0, features.length * outputs)
                .map(i -> features[i / outputs] * outputs + i % outputs)
                .toArray();
        double[][] h = grams.hessian(sums, features.length);
        double[] g = Dense.pick(slope.smooth(), places);
        // Coordinate descent would crawl between a feature with a mean and the intercept.
        int intercept = places.length - outputs;
        double[] centres = IntStream.range(0, penalty.hasMovableIntercept() ? intercept : 0)
                .mapToDouble(i -> moments.means()[features[i / outputs]])
                .toArray();
        centre(h, g, centres);
        for (int i = 0; i < places.length; i++) {
            int feature = features[i / outputs];
            double violation = slope.steepest()[places[i]] == 0
                    ? 0
                    : slope.steepest()[places[i]] + g[i] - slope.smooth()[places[i]];
            h[i][i] += penalty.l2[feature];
            h[i][i] += damping.of(feature, h[i][i], violation, steps)
                    + (i < centres.length
                            ? ROUNDING * centres[i] * centres[i] * h[intercept + i % outputs][intercept + i % outputs]
                            : 0);
        }
        double[] x = new DenseQuadratic(h, g, Dense.pick(b, places), penalty.on(places))
                .minimiser(point -> IntStream.range(0, features.length)
                        .forEach(a -> penalty.centre(features[a], point, a * outputs)));
        for (int i = 0; i < centres.length; i++) {
            x[intercept + i % outputs] -= centres[i] * (x[i] - b[places[i]]);
        }
        double[] next = b.clone();
        IntStream.range(0, places.length).forEach(i -> next[places[i]] = x[i]);
        penalty.centre(next);
        return next;
    }

    /** At most how many entries the cross-tables have, if the steps are taken on those; otherwise 0. */
    double crossTableEntries() {
        return plan.affordsNewton(used, 0) ? 0 : plan.crossTableEntries();
    }

    /** The same point for a smooth penalty, from the Hessian as cross-tables. */
    double[] minimiser(double[] b, Preconditioned.Slope slope, CrossTables tables, int steps) {
        double[] step = tables.solve(penalty.structure.groups(), penalty.fixed, ridge(slope, steps), slope.smooth());
        double before = lastDecrement;
        lastDecrement = Dense.dot(step, slope.smooth(), b.length) / 2;
        double[] next = Dense.combine(
                1, b, penalty.isAbsent() ? -SeparatedTail.length(lastDecrement, before, slope.energy()) : -1, step);
        penalty.centre(next);
        return next;
    }

    private BlockElimination.Ridge ridge(Preconditioned.Slope slope, int steps) {
        return (i, h) -> penalty.l2[i / penalty.outputs]
                + damping.of(i / penalty.outputs, h + penalty.l2[i / penalty.outputs], slope.steepest()[i], steps);
    }

    /** Takes a multiple of the intercept off each of the first coefficients' columns, in the Hessian and the gradient. */
    private void centre(double[][] h, double[] g, double[] centres) {
        for (int i = 0; i < centres.length; i++) {
            int intercept = centres.length + i % penalty.outputs;
            DesignMatrix.addScaled(-centres[i], h[intercept], 0, h[i], 0, g.length);
            g[i] -= centres[i] * g[intercept];
        }
        for (double[] row : h) {
            for (int i = 0; i < centres.length; i++) {
                row[i] -= centres[i] * row[centres.length + i % penalty.outputs];
            }
        }
    }
}
