package io.schwarz.internal.solvers.schwarz.method;

/** How likely each subspace is to be drawn. */
public enum Sampling {
    UNIFORM,
    WEIGHTED
}
