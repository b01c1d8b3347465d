package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Chooses the penalty by the loss on held-out folds. It goes from strong penalties to weak ones, each fit from the
 * last, until that loss has clearly turned or has ceased to change. A fold is a weight of 0 on rows that all share.
 */
public final class CrossValidation {
    public static final int MOST_FOLDS = 1000;

    /** The relative error of a fold's fit. It is proven by a gap, which is far above the true error. */
    private static final double TOLERANCE = 1e-3;

    private static final int MOST_ITERATIONS = 300;

    /** Penalties are 10 to a whole number of quarters. The path takes two at a time, and then one about its best. */
    private static final double PER_DECADE = 4;

    /** The loss has turned when it is so much above its least, or a little for two steps. */
    private static final double CLEARLY = 0.02;

    private static final double TWICE = 0.0005;

    /** A change of less than this share of a constant's loss is none. */
    private static final double FLAT = 5e-5;

    /** The decades that the path may go beyond either of its expected ends. */
    private static final int BEYOND = 4;

    /**
     * A penalty that was tried.
     *
     * @param error the standard error of the log-loss, over the folds
     * @param nonzeros the folds' mean count of coefficients that are not 0, without intercepts
     */
    public record Point(double regParam, double logLoss, double error, int nonzeros) implements Serializable {}

    /**
     * What was chosen.
     *
     * @param path by falling penalty
     * @param quality of each row under the fit that did not see it
     * @param fitter the fit of all rows, which is yet to be made
     * @param passes those of all folds together
     */
    public record Choice(List<Point> path, Quality quality, Fitter fitter, int passes, List<String> warnings) {}

    private record Fold(TrainingRows training, RowEngine held) {}

    private record Trial(Point point, List<double[]> coefficients, boolean converged) {}

    private final Fitter whole;
    private final Function<Model<?, Fit>, Result<Fit>> minimiser;
    private final Consumer<Point> listener;
    private final List<Fold> folds;
    private final List<Point> path = new ArrayList<>();
    private final Options options = new Options(
            MethodName.AUTO, new Layout(List.of(), null), new OptionValues(Map.of()), TOLERANCE, MOST_ITERATIONS);

    /** Draws the folds. The listener is told of each penalty as it has been tried. */
    public CrossValidation(
            Fitter whole,
            int count,
            int seed,
            Function<Model<?, Fit>, Result<Fit>> minimiser,
            Consumer<Point> listener) {
        this.whole = whole;
        this.minimiser = minimiser;
        this.listener = listener;
        TrainingRows rows = whole.rows;
        if (count > rows.moments.rows) {
            throw tooFew(count);
        }
        rows.deal(whole.asked.layout(), whole.mustBeDual());
        Parts<int[]> lots = Lots.folds(rows.engine, rows.moments.rows, count, seed);
        whole.shift(whole.mustBeDual());
        folds = each(
                count,
                k -> new Fold(
                        rows.outside(lots, k),
                        rows.engine.view(lots, (own, drawn) -> own.masked(row -> drawn[row] == k))));
        if (folds.stream().anyMatch(fold -> fold.training.moments.rows == rows.moments.rows)) {
            throw tooFew(count);
        }
    }

    private InputException tooFew(int count) {
        return new InputException("There are too few rows for " + count + " folds: " + whole.rows.moments.rows
                + ", and a class with one row is never held out. Ask for fewer folds.");
    }

    /** On Spark, each fold has the whole cluster in its turn. */
    private <T> List<T> each(int count, IntFunction<T> work) {
        IntStream all = IntStream.range(0, count);
        return (whole.rows.engine.isInProcess() ? all.parallel() : all)
                .mapToObj(work)
                .toList();
    }

    /** Searches, unless the regression names its penalty. That one is only measured. */
    public Choice choose() {
        Double named = whole.regression.regParam();
        Trial best = named != null ? attempt(named, k -> whole.regression.start()) : search();
        int outputs = whole.rows.outputs;
        double[] mean = new double[best.coefficients.get(0).length];
        best.coefficients.forEach(b -> Products.addScaled(1.0 / folds.size(), b, 0, mean, 0, mean.length));
        Quality quality = Quality.sum(each(
                folds.size(),
                k -> Quality.of(folds.get(k).held, whole.rows.followShift(best.coefficients.get(k), 1), outputs)));
        // Under L1 the mean would have every fold's features in use.
        double[] start = whole.mustBeDual()
                ? new double[0]
                : whole.regression.elasticNet() > 0 ? best.coefficients.get(0) : mean;
        return new Choice(
                path.stream()
                        .sorted(Comparator.comparingDouble(point -> -point.regParam))
                        .toList(),
                quality,
                new Fitter(
                        whole.rows,
                        whole.regression.at(best.point.regParam, whole.regression.form(), start),
                        whole.asked),
                folds.stream()
                        .mapToInt(fold -> fold.training.engine.passes() + fold.held.passes())
                        .sum(),
                best.converged
                        ? List.of()
                        : List.of(
                                "Not every fold's fit has converged at the chosen penalty, so the folds' figures are rough."));
    }

    private static double penalty(int level) {
        return Double.parseDouble(Numbers.rounded(Math.pow(10, level / PER_DECADE), 3));
    }

    private static int level(double penalty) {
        return 2 * (int) Math.ceil(Math.log10(penalty) * PER_DECADE / 2);
    }

    private Trial search() {
        int top = level(strongest());
        int weak = Math.min(top, level(weak()));
        Trial last = attempt(penalty(top), k -> whole.regression.start());
        Trial before = last;
        Trial best = last;
        int bestLevel = top;
        double scale = last.point.logLoss;
        for (int level = top - 2; level >= weak - BEYOND * PER_DECADE; level -= 2) {
            Trial previous = last;
            last = attempt(penalty(level), onward(before, previous));
            before = previous;
            if (last.point.logLoss < best.point.logLoss) {
                best = last;
                bestLevel = level;
            }
            double least = best.point.logLoss;
            boolean turned = last.point.logLoss > (1 + CLEARLY) * least
                    || Math.min(last.point.logLoss, previous.point.logLoss) > (1 + TWICE) * least;
            if (turned || (level <= weak && Math.abs(last.point.logLoss - previous.point.logLoss) < FLAT * scale)) {
                break;
            }
        }
        return bestLevel == top ? upward(best, top) : refined(best, bestLevel);
    }

    /** Under L2 the coefficients move smoothly with the penalty's logarithm, so the last move is repeated. */
    private IntFunction<double[]> onward(Trial before, Trial last) {
        return k -> whole.regression.elasticNet() > 0
                ? last.coefficients.get(k)
                : Dense.combine(2, last.coefficients.get(k), -1, before.coefficients.get(k));
    }

    /** Where the features tell next to nothing, the best penalty is beyond the first. */
    private Trial upward(Trial first, int top) {
        Trial best = first;
        for (int decade = 1; decade <= BEYOND; decade++) {
            Trial next = attempt(penalty(top + (int) PER_DECADE * decade), best.coefficients::get);
            boolean gains = next.point.logLoss < (1 - FLAT) * best.point.logLoss;
            best = next.point.logLoss < best.point.logLoss ? next : best;
            if (!gains) {
                break;
            }
        }
        return best;
    }

    /** One more penalty, towards the better neighbour, if the parabola through the three promises a gain there. */
    private Trial refined(Trial best, int level) {
        int at = path.indexOf(best.point);
        if (at + 1 == path.size()) {
            return best;
        }
        double above = path.get(at - 1).logLoss - best.point.logLoss;
        double below = path.get(at + 1).logLoss - best.point.logLoss;
        if ((Math.abs(above - below) - (above + below) / 2) / 4 < FLAT * best.point.logLoss) {
            return best;
        }
        Trial between = attempt(penalty(above < below ? level + 1 : level - 1), best.coefficients::get);
        return between.point.logLoss < best.point.logLoss ? between : best;
    }

    private DoubleStream scaled(IntToDoubleFunction size) {
        Moments moments = whole.rows.moments;
        return IntStream.range(0, moments.width())
                .filter(j -> moments.deviation(j) > 0)
                .mapToDouble(j -> size.applyAsDouble(j) / Math.pow(whole.regression.scale(moments, j), 2));
    }

    /** A penalty that matches the largest curvature, or that no slope can overcome under L1. */
    private double strongest() {
        Moments moments = whole.rows.moments;
        double curvature = moments.labelVariance()
                * scaled(j -> Math.pow(moments.deviation(j), 2)).max().orElse(1);
        double share = whole.regression.elasticNet();
        return share == 0 ? curvature : Math.min(Math.sqrt(curvature) / share, curvature / (1 - share));
    }

    /** Below this, the penalty on any feature weighs less than a few of the rows that have it. */
    private double weak() {
        Moments moments = whole.rows.moments;
        return scaled(j -> Math.min(
                                moments.meanSquare(j),
                                Math.pow(moments.deviation(j), 2) * moments.rows / moments.counts[j] * 4))
                        .min()
                        .orElse(1)
                / moments.rows;
    }

    private Trial attempt(double lambda, IntFunction<double[]> starts) {
        int outputs = whole.rows.outputs;
        List<Result<Fit>> fits = each(
                folds.size(),
                k -> minimiser.apply(new Fitter(
                                folds.get(k).training,
                                whole.regression.at(lambda, Regression.Form.PRIMAL, starts.apply(k)),
                                options)
                        .model()));
        List<double[]> coefficients =
                fits.stream().map(fit -> fit.solution().coefficients()).toList();
        List<double[]> losses = each(
                folds.size(),
                k -> new PrimalPasses(folds.get(k).held, outputs, 0, 1, null)
                        .loss(whole.rows.followShift(coefficients.get(k), 1)));
        double mean = losses.stream().mapToDouble(sums -> sums[0]).sum()
                / losses.stream().mapToDouble(sums -> sums[1]).sum();
        double squares = losses.stream()
                .mapToDouble(sums -> Math.pow(sums[0] / sums[1] - mean, 2))
                .sum();
        double nonzeros = coefficients.stream()
                .mapToLong(b -> Arrays.stream(b, 0, b.length - outputs)
                        .filter(value -> value != 0)
                        .count())
                .average()
                .orElseThrow();
        Point point = new Point(
                lambda, mean, Math.sqrt(squares / (folds.size() - 1) / folds.size()), (int) Math.round(nonzeros));
        path.add(point);
        listener.accept(point);
        return new Trial(
                point, coefficients, fits.stream().allMatch(fit -> fit.status().isSuccess()));
    }
}
