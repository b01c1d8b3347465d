package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import java.io.Serializable;
import java.util.function.IntFunction;

/**
 * A splitting with all that it takes to build its subdomains.
 *
 * @param <L> what is kept for a subdomain
 */
public record Subdomains<L extends LocalSubdomain>(Splitting splitting, CoarseSpace coarse, Builders<L> builders)
        implements Serializable {
    /** Builds subdomains wherever they will run. */
    public interface Builders<L> extends Serializable {
        /** Builds subdomains by number. They may share memory, so only one thread at a time may use them. */
        IntFunction<L> make();
    }

    /** Subdomains that hold a local problem, and the restriction to the coarse space on its share. */
    public static Subdomains<SmoothSubdomain> smooth(
            Splitting splitting, CoarseSpace coarse, Builders<LocalProblem> problems) {
        return new Subdomains<>(splitting, coarse, () -> {
            IntFunction<LocalProblem> builder = problems.make();
            Restriction.Builder restrictions = new Restriction.Builder(coarse);
            return number -> {
                LocalProblem local = builder.apply(number);
                return new SmoothSubdomain(number, local, restrictions.of(local.share()));
            };
        });
    }
}
