package io.schwarz.internal.partitioners.subdomain;

import java.io.Serializable;
import java.util.function.IntFunction;

/** A cover of a domain by overlapping subdomains. */
public interface Decomposition extends Serializable {
    /** Builds subdomains by their numbers. Each builder has its own workspace, and belongs to one thread. */
    IntFunction<Subdomain> builder();
}
