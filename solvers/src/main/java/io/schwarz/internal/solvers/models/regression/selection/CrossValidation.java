package io.schwarz.internal.solvers.models.regression.selection;

import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.objective.Estimate;
import io.schwarz.internal.solvers.models.regression.primal.HessianCache;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Measures penalties by the loss on held-out folds. All folds share one copy of the rows: a fit gives the weight 0 to those
 * of its own fold.
 */
public final class CrossValidation {
    public static final int MOST_FOLDS = 1000;

    /**
     * A penalty that was tried.
     *
     * @param loss the mean loss of the rows, each under the fit that did not see it
     * @param error its standard error, over the folds
     * @param nonzeros the folds' mean count of coefficients that are not 0, without intercepts
     */
    public record Point(double regParam, double loss, double error, int nonzeros) implements Serializable {}

    /** A penalty with each fold's coefficients, and whether all their fits converged. */
    public record Trial(Point point, List<double[]> coefficients, boolean converged) {}

    /** Fits some rows at a penalty, from a start that may be empty. */
    public interface Solver {
        Result<Estimate> fit(TrainingRows rows, HessianCache cache, double lambda, double[] start);
    }

    private record Fold(TrainingRows training, RowEngine held, HessianCache cache) {}

    private final TrainingRows rows;
    private final Solver solver;
    private final Consumer<Point> listener;
    private final List<Fold> folds;
    private final List<Point> path = new ArrayList<>();

    /** For rows that have been assigned to so many folds. The listener is told of each penalty that has been tried. */
    public CrossValidation(
            TrainingRows rows, Parts<int[]> assigned, int count, Solver solver, Consumer<Point> listener) {
        this.rows = rows;
        this.solver = solver;
        this.listener = listener;
        folds = each(
                count,
                k -> new Fold(
                        rows.remeasured(rows.engine().view(assigned, (own, fold) -> own.masked(row -> fold[row] != k))),
                        rows.engine().view(assigned, (own, fold) -> own.masked(row -> fold[row] == k)),
                        new HessianCache()));
        if (folds.stream()
                .anyMatch(
                        fold -> fold.training.moments().rows() == rows.moments().rows())) {
            throw Folds.tooFewRows(rows, count);
        }
    }

    /** In this process the folds run side by side. On Spark, each has the whole cluster in its turn. */
    private <T> List<T> each(int count, IntFunction<T> work) {
        IntStream all = IntStream.range(0, count);
        return (rows.engine().isInProcess() ? all.parallel() : all)
                .mapToObj(work)
                .toList();
    }

    /** Fits every fold at a penalty, from its own start. */
    public Trial attempt(double lambda, IntFunction<double[]> starts) {
        List<Result<Estimate>> fits =
                each(folds.size(), k -> solver.fit(folds.get(k).training, folds.get(k).cache, lambda, starts.apply(k)));
        List<double[]> coefficients =
                fits.stream().map(fit -> fit.solution().coefficients()).toList();
        List<double[]> losses = each(
                folds.size(),
                k -> new TrainingRows(folds.get(k).held, rows.family(), rows.moments(), rows.shifts())
                        .pass(
                                (family, in) -> new HeldOutLoss(family),
                                2,
                                false,
                                List.of(coefficients.get(k)),
                                List.of())
                        .sums());
        double mean = losses.stream().mapToDouble(sums -> sums[0]).sum()
                / losses.stream().mapToDouble(sums -> sums[1]).sum();
        double squares = losses.stream()
                .mapToDouble(sums -> Math.pow(sums[0] / sums[1] - mean, 2))
                .sum();
        double nonzeros = coefficients.stream()
                .mapToLong(b -> Arrays.stream(b, 0, b.length - rows.family().outputs())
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

    /** The penalties that have been tried, falling. */
    public List<Point> path() {
        return path.stream()
                .sorted(Comparator.comparingDouble(point -> -point.regParam))
                .toList();
    }

    /** Of each row under the fit that did not see it. */
    public Metrics metrics(Trial trial) {
        return Metrics.sum(each(
                folds.size(),
                k -> Metrics.of(folds.get(k).held, rows.family(), trial.coefficients.get(k), rows.nullMargins())));
    }

    /** Those of all folds together. */
    public int passes() {
        return folds.stream()
                .mapToInt(fold -> fold.training.engine().passes() + fold.held.passes())
                .sum();
    }

    /** Sums the loss, and the weight. */
    private static final class HeldOutLoss extends RowPass {
        HeldOutLoss(Family family) {
            super(family, 2);
        }

        @Override
        protected void process(DesignMatrix x) {
            family.evaluate(batch);
            sums[0] += weighted(batch.losses);
            for (int i = 0; i < batch.size; i++) {
                sums[1] += weights[i];
            }
        }
    }
}
