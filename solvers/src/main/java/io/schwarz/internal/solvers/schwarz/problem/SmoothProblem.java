package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.partitioners.subdomain.Layout;
import java.util.Optional;
import java.util.function.Supplier;

/** A problem whose subdomains are {@link LocalProblem}s. */
public interface SmoothProblem extends Problem {
    Subdomains<SmoothSubdomain> split(Layout layout);

    /** The problem's graph, if a spectral coarse space from its first Hessian may do better than the plain one. */
    default Optional<Supplier<OnGraph>> enrichable() {
        return Optional.empty();
    }

    /** The problem's graph, if it can be set up region by region. Building the graph takes a pass over the data. */
    default Optional<Supplier<OnGraph.Divisible>> divisible() {
        return Optional.empty();
    }
}
