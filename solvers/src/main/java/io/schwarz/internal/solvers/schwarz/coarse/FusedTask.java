package io.schwarz.internal.solvers.schwarz.coarse;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.Task;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Two tasks in one pass, on the same inputs. Only the first has outputs. The second is speculative: if the energy
 * refuses its point, its tally is null, and the run goes on.
 */
record FusedTask<A, B>(Task<SmoothSubdomain, A> first, Task<SmoothSubdomain, B> second)
        implements Task<SmoothSubdomain, FusedTask.Tallies<A, B>> {
    static final class Tallies<A, B> implements Serializable {
        private static final long serialVersionUID = 1;

        final A first;

        @Nullable
        B second;

        Tallies(A first, B second) {
            this.first = first;
            this.second = second;
        }
    }

    @Override
    public int outputs() {
        return first.outputs();
    }

    @Override
    public Tallies<A, B> emptyTally() {
        return new Tallies<>(first.emptyTally(), second.emptyTally());
    }

    @Override
    public void run(SmoothSubdomain subdomain, Exchange exchange, Tallies<A, B> tallies) {
        first.run(subdomain, exchange, tallies.first);
        try {
            if (tallies.second != null) {
                second.run(subdomain, exchange, tallies.second);
            }
        } catch (InputException refused) {
            tallies.second = null; // if the run does reach this point, the error is raised then
        }
    }

    @Override
    public void merge(Tallies<A, B> tallies, Tallies<A, B> later) {
        first.merge(tallies.first, later.first);
        if (tallies.second == null || later.second == null) {
            tallies.second = null;
        } else {
            second.merge(tallies.second, later.second);
        }
    }
}
