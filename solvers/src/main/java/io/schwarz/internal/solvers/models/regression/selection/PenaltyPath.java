package io.schwarz.internal.solvers.models.regression.selection;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.models.regression.selection.CrossValidation.Trial;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Searches for the penalty with the least held-out loss. It goes from strong penalties to weak ones, each fit from the last,
 * until that loss has clearly turned or has ceased to change. A penalty is known by its level: it is 10^(level / 4).
 */
public final class PenaltyPath {
    /** The path takes two levels at a time, and in the end one beside its best. */
    private static final int PER_DECADE = 4;

    /** The loss has turned when it is above its least by the first share once, or by the second for two steps in a row. */
    private static final double CLEARLY = 0.02;

    private static final double SLIGHTLY = 0.0005;

    /** A change of less than this share of the loss is none. For classes, whose loss may fall to 0, the first loss counts. */
    private static final double FLAT = 5e-5;

    /** The decades that the path may go beyond either of its expected ends. */
    private static final int BEYOND = 4;

    private final CrossValidation folds;
    private final TrainingRows rows;
    private final Regularisation form;

    public PenaltyPath(CrossValidation folds, TrainingRows rows, Regularisation form) {
        this.folds = folds;
        this.rows = rows;
        this.form = form;
    }

    private static double penalty(int level) {
        return Double.parseDouble(Numbers.rounded(Math.pow(10, (double) level / PER_DECADE), 3));
    }

    private static int level(double penalty) {
        return 2 * (int) Math.ceil(Math.log10(penalty) * PER_DECADE / 2);
    }

    /** The best trial. The first begins from the given coefficients, unless they are empty. */
    public Trial search(double[] start) {
        int top = level(strongest());
        int weak = Math.min(top, level(weak()));
        Trial last = folds.attempt(penalty(top), k -> start);
        Trial before = last;
        Trial best = last;
        int bestLevel = top;
        double first = loss(last);
        for (int level = top - 2; level >= weak - BEYOND * PER_DECADE; level -= 2) {
            Trial previous = last;
            last = folds.attempt(penalty(level), extrapolated(before, previous));
            before = previous;
            if (loss(last) < loss(best)) {
                best = last;
                bestLevel = level;
            }
            double scale = rows.family().classes() > 0 ? first : loss(best);
            boolean turned = loss(last) > (1 + CLEARLY) * loss(best)
                    || Math.min(loss(last), loss(previous)) > (1 + SLIGHTLY) * loss(best);
            if (turned || (level <= weak && Math.abs(loss(last) - loss(previous)) < FLAT * scale)) {
                break;
            }
        }
        return bestLevel == top ? upward(best, top) : refined(best, bestLevel);
    }

    private static double loss(Trial trial) {
        return trial.point().loss();
    }

    /** Under L2 the coefficients move smoothly with the penalty's logarithm, so the last move is repeated. */
    private IntFunction<double[]> extrapolated(Trial before, Trial last) {
        return k -> form.elasticNet() > 0
                ? last.coefficients().get(k)
                : Dense.combine(
                        2, last.coefficients().get(k), -1, before.coefficients().get(k));
    }

    /** Where the features tell next to nothing, the best penalty is beyond the first. */
    private Trial upward(Trial first, int top) {
        Trial best = first;
        for (int decade = 1; decade <= BEYOND; decade++) {
            Trial next = folds.attempt(penalty(top + PER_DECADE * decade), best.coefficients()::get);
            boolean gains = Double.isInfinite(loss(best)) || loss(next) < (1 - FLAT) * loss(best);
            best = loss(next) < loss(best) ? next : best;
            if (!gains) {
                break;
            }
        }
        return best;
    }

    /** One more penalty, towards the better neighbour, if the parabola through the three promises a gain there. */
    private Trial refined(Trial best, int level) {
        List<CrossValidation.Point> path = folds.path();
        int at = path.indexOf(best.point());
        if (at + 1 == path.size()) {
            return best;
        }
        double above = path.get(at - 1).loss() - loss(best);
        double below = path.get(at + 1).loss() - loss(best);
        // Halfway to the better neighbour, that parabola is below the best by the left side.
        if ((Math.abs(above - below) - (above + below) / 2) / 4 < FLAT * loss(best)) {
            return best;
        }
        Trial between = folds.attempt(penalty(above < below ? level + 1 : level - 1), best.coefficients()::get);
        return loss(between) < loss(best) ? between : best;
    }

    /** A square of each feature that varies, in the units of the penalty. */
    private DoubleStream scaled(IntToDoubleFunction square) {
        Moments moments = rows.moments();
        return IntStream.range(0, moments.width())
                .filter(j -> moments.deviation(j) > 0 && form.factor(j) > 0)
                .mapToDouble(j -> square.applyAsDouble(j) / Math.pow(form.scale(moments, j), 2) / form.factor(j));
    }

    /** A penalty that matches the largest curvature, or that no slope can overcome under L1. */
    private double strongest() {
        double variance =
                scaled(j -> Math.pow(rows.moments().deviation(j), 2)).max().orElse(1);
        double curvature = rows.nullCurvature() * variance;
        double share = form.elasticNet();
        return share == 0
                ? curvature
                : Math.min(rows.nullResidual() * Math.sqrt(variance) / share, curvature / (1 - share));
    }

    /** Below this, the penalty on any feature weighs less than a few of the rows that have it. */
    private double weak() {
        Moments moments = rows.moments();
        double unit =
                rows.family().classes() > 0 ? 1 : form.elasticNet() > 0 ? rows.nullResidual() : rows.nullCurvature();
        double least = scaled(j -> Math.min(
                        moments.meanSquare(j),
                        Math.pow(moments.deviation(j), 2) * moments.rows() / moments.counts()[j] * 4))
                .min()
                .orElse(1);
        return unit * least / moments.rows();
    }
}
