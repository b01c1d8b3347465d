package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.objective.Estimate;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.certificate.GapCertificate;
import io.schwarz.internal.solvers.schwarz.certificate.RateCertificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Iteration;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.SpaceModel;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.List;
import java.util.Set;

/** The primal form as the driver sees it. With a penalty and a convex loss it stops on a duality gap, and otherwise on an estimate. */
public final class PrimalModel implements SpaceModel<double[], Estimate> {
    /** Below this loss, a fit whose classes are separated has nothing left to gain. */
    private static final double NO_LOSS = 1e-10;

    private final TrainingRows rows;
    private final Penalty penalty;
    private final Choices choices;
    private final StepPlan plan;
    private final PrimalSpace space;

    public PrimalModel(
            TrainingRows rows, Penalty penalty, Choices choices, StepPlan plan, HessianCache cache, double[] start) {
        this.rows = rows;
        this.penalty = penalty;
        this.choices = choices;
        this.plan = plan;
        space = new PrimalSpace(rows, penalty, choices, plan, cache, start);
    }

    /** Whether a checkpoint with these saved numbers is of this form. */
    public static boolean wrote(Set<String> names) {
        return names.contains(PrimalSpace.REFRESHES);
    }

    @Override
    public Choices choices() {
        return choices;
    }

    @Override
    public Space<double[]> space() {
        return space;
    }

    /** Under a logarithmic link, a warm start from other rows can be off by hundreds of powers of e. It is then dropped. */
    @Override
    public double[] start() {
        double[] given = SpaceModel.super.start();
        boolean usable = rows.family().classes() > 0
                || rows.family() instanceof Gaussian
                || space.at(given) < 1e6 * space.scale();
        double[] start = usable ? given : penalty.feasible(rows.nullModel(penalty.freeIntercept));
        if (!usable && !(space.at(start) < Double.POSITIVE_INFINITY)) {
            start = Double.isFinite(space.at(given)) ? given : start;
        }
        return start;
    }

    @Override
    public Method<double[], ?> method() {
        return choices.scheme().onPreconditioned(space);
    }

    @Override
    public Certificate<double[]> certificate(double bound) {
        return penalty.lambda > 0 && rows.family().isConvex()
                ? new GapCertificate<>(space, choices.tolerance(), bound)
                : new RateCertificate<>(space, choices.tolerance(), choices.method() == MethodName.ASYNCHRONOUS);
    }

    @Override
    public boolean isSlow(List<Iteration> history) {
        return space.isSeparated() && history.get(history.size() - 1).objective() < NO_LOSS;
    }

    /** Within bounds the margins may recede for a while, but a bound may stop them, so nothing is inferred there. */
    @Override
    public Result<Estimate> conclude(Result<double[]> end) {
        String solver = space.solver(end.solution(), end.iterations());
        boolean separated = space.isSeparated()
                || (penalty.isAbsent()
                        && end.status() == Status.CONVERGED
                        && Separation.isPartial(space, rows, end.solution(), plan.memory()));
        return end.with(new Estimate(end.solution(), solver, separated));
    }
}
