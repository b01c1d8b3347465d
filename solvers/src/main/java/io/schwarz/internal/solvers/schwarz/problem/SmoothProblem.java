package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.partitioners.subdomain.Layout;
import java.util.Optional;
import java.util.function.Supplier;

/** A problem whose subdomains are {@link LocalProblem}s. */
public interface SmoothProblem extends Problem {
    Subdomains<SmoothSubdomain> split(Layout layout);

    /** If its plain coarse space may miss slow errors that its Hessian at the start shows, the way to its graph. */
    default Optional<Supplier<OnGraph>> enrichable() {
        return Optional.empty();
    }

    /** If it can be set up region by region, the way to its graph. That takes a pass over its data. */
    default Optional<Supplier<OnGraph.Divisible>> divisible() {
        return Optional.empty();
    }
}
