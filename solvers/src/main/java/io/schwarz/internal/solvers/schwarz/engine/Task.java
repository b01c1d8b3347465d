package io.schwarz.internal.solvers.schwarz.engine;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * Work on one subdomain after another. Its only effects are on its outputs and its tally, so Spark may retry it.
 *
 * @param <L> what is kept for a subdomain
 * @param <R> the tally: whatever small results are added up beside the vectors
 */
public interface Task<L, R> extends Serializable {
    /** The number of output vectors that it adds to. */
    default int outputs() {
        return 0;
    }

    R emptyTally();

    void run(L local, Exchange exchange, R tally);

    /** Runs on some subdomains in turn, and returns their tally. */
    default R sweep(List<L> subdomains, Exchange exchange) {
        R tally = emptyTally();
        for (L subdomain : subdomains) {
            run(subdomain, exchange, tally);
        }
        return tally;
    }

    /** Adds the tally of later subdomains to that of earlier ones. */
    void merge(R tally, R later);

    /** Whether it has work on any of these subdomains. */
    default boolean concerns(BitSet subdomains) {
        return true;
    }

    /** A task that also visits each block of its inputs. Unlike subdomains, blocks hold every entry exactly once. */
    interface WithBlocks<L, R> extends Task<L, R> {
        void run(VectorBlock block, List<double[]> inputs, R tally);
    }
}
