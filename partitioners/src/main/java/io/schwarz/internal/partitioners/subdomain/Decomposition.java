package io.schwarz.internal.partitioners.subdomain;

import java.io.Serializable;
import java.util.function.IntFunction;

/** A cover of a domain by overlapping subdomains. Two of one colour never change nodes of the same cell. */
public interface Decomposition extends Serializable {
    /** The colour of each subdomain, from 0. */
    int[] colours();

    /** The numbers of subdomains and the overlap, as resolved. */
    Layout layout();

    /** The subdomain in whose core each node lies. */
    int[] cores();

    /** The same for one node. */
    int core(int node);

    /** Builds subdomains by their numbers. Each builder has its own workspace, and belongs to one thread. */
    IntFunction<Subdomain> builder();
}
