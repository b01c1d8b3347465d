package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.method.Method;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.PointModel;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.SpaceModel;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.Map;
import java.util.function.Function;

/** A linear system that is solved whole in this process, with no subdomains to set up and no job for a step. */
record LinearModel<A>(LinearSystem system, Choices choices, Function<Result<double[]>, Result<A>> conclusion)
        implements SpaceModel<double[], A> {
    static <A> LinearModel<A> of(LinearSystem system, Options asked, Function<Result<double[]>, Result<A>> conclusion) {
        return new LinearModel<>(system, PointModel.choices(asked, Math.max(1, system.inverse.levels())), conclusion);
    }

    @Override
    public Space<double[]> space() {
        return system;
    }

    @Override
    public Method<double[], ?> method() {
        return system.new Gradients();
    }

    @Override
    public Certificate<double[]> certificate(double bound) {
        return new ResidualCertificate(system, choices.tolerance());
    }

    @Override
    public Result<A> conclude(Result<double[]> end) {
        return conclusion.apply(end.with(Dense.combine(1, system.origin, 1, end.solution()))
                .withFacts(Map.of(
                        "solver",
                        system.inverse.isFactor() ? "direct" : "multigrid",
                        "coarse_unknowns",
                        system.inverse.coarseSize())));
    }
}
