package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.models.regression.dual.DualModel;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.family.Link;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.inference.Theta;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.primal.HessianCache;
import io.schwarz.internal.solvers.models.regression.primal.PrimalModel;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.models.regression.selection.Metrics;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Options;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sets up the solver of one fit, in either form, and makes the fits that come before the one that is reported. */
final class Solvers {
    /** A fold is fitted to this relative error. That is proven by a gap, which is far above the true error. */
    static final Options FOLD = quiet(1e-3);

    private static final int MOST_ROUNDS = 30;

    /** An error of e in the objective is about sqrt(e N) standard errors, so an exact fit has a tolerance of this over the rows. */
    private static final double EXACT = 1e-8;

    private static final double TIGHTEST = 1e-14;

    private Solvers() {}

    /** The options for an exact fit of so many rows. A tolerance or a method that the user has named is kept. */
    static Options exact(Options asked, long rows) {
        return !asked.isAutomatic() || asked.settings().text("tolerance") != null
                ? asked
                : new Options(
                        asked.method(),
                        asked.layout(),
                        asked.settings(),
                        Math.min(asked.tolerance(), Math.max(TIGHTEST, EXACT / rows)),
                        asked.maxIterations());
    }

    private static Options quiet(double tolerance) {
        return new Options(MethodName.AUTO, new Layout(List.of(), null), new OptionValues(Map.of()), tolerance, 300);
    }

    /** Only the fits along a path have a cache. */
    static PrimalModel primal(
            TrainingRows rows, Penalty penalty, Options options, @Nullable HessianCache cache, double[] start) {
        SolverPlan plan = new SolverPlan(rows, penalty, options, cache != null);
        return new PrimalModel(
                rows,
                penalty,
                plan.choices(false),
                plan,
                Objects.requireNonNullElseGet(cache, HessianCache::new),
                firstIterate(rows, penalty, start));
    }

    static DualModel dual(TrainingRows rows, Penalty penalty, Options options, boolean mayHandOver, double[] start) {
        SolverPlan plan = new SolverPlan(rows, penalty, options, false);
        Choices choices = plan.choices(true);
        return new DualModel(
                rows,
                penalty,
                choices,
                plan.dualSettings(choices),
                firstIterate(rows, penalty, start),
                start.length > 0,
                mayHandOver ? reached -> primal(rows, penalty, options, null, reached) : null);
    }

    /** The given coefficients, or else about the best model that has only an intercept. */
    private static double[] firstIterate(TrainingRows rows, Penalty penalty, double[] start) {
        return penalty.feasible(start.length > 0 ? start : rows.nullModel(penalty.freeIntercept));
    }

    /** Alternates between the coefficients and the negative binomial's theta, which hardly depend on each other. */
    static WithTheta theta(TrainingRows rows, Regularisation form, double lambda, double[] start, Minimiser minimiser) {
        TrainingRows current = rows;
        double[] b = start;
        for (int round = 0; round < MOST_ROUNDS && current.family() instanceof NegativeBinomial guess; round++) {
            b = minimiser.of(primal(current, new Penalty(form, lambda, current), quiet(1e-10), null, b));
            double theta = Theta.estimate(current, b, guess.theta());
            current = current.under(new NegativeBinomial(theta, true));
            if (Math.abs(theta - guess.theta()) <= 1e-6 * theta) {
                break;
            }
        }
        return new WithTheta(current, b);
    }

    /** The rows under the estimated theta, and the last coefficients. */
    record WithTheta(TrainingRows rows, double[] coefficients) {}

    /** Runs a model to its end, without a report. */
    interface Minimiser {
        double[] of(PrimalModel model);
    }

    /**
     * A start for a link that gives no mean for a margin of 0 or less. Without an intercept or beside offsets, the usual start may
     * have such margins. This is the least-squares fit to the margins of means that lie between each response and their mean.
     */
    static double[] insideDomain(TrainingRows rows, Regularisation form, Minimiser minimiser) {
        Link link = rows.family().link();
        double mean = rows.moments().responseMean();
        for (double share : new double[] {0, 0.5}) {
            RowEngine targets = rows.engine()
                    .view(own -> own.map(block -> block.withResponses(
                            row -> link.margin(mean + share * (block.responses()[row] - mean)) - block.offset(row))));
            TrainingRows linear = rows.under(new Gaussian()).remeasured(targets);
            double[] b = minimiser.of(primal(linear, new Penalty(form, 0, linear), quiet(1e-8), null, new double[0]));
            for (int raise = 0;
                    raise < (form.intercept() == Regularisation.Intercept.NONE ? 1 : MOST_ROUNDS);
                    raise++) {
                if (Double.isFinite(Metrics.of(rows.engine(), rows.family(), b, rows.nullMargins())
                        .loss())) {
                    return b;
                }
                b = b.clone();
                b[b.length - 1] += Math.scalb(Math.abs(link.margin(mean)), raise);
            }
        }
        throw new InputException("No coefficients were found that give every row a mean above 0 under the link " + link
                + ". Fit an intercept, or give option `link=log`.");
    }
}
