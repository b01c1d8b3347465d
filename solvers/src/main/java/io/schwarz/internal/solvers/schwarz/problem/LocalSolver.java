package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;

/**
 * How a subspace is corrected: w minimises F'(v) w + damping * d(w) + G(v + w). Here d is the Bregman distance of F, or
 * for a gradient step a weighted square. With the Bregman distance and a damping of 1, w minimises E(v + w).
 *
 * @param additive whether the hat functions of a nodal subdomain are corrected all at the same point, or one after
 *     another
 */
public record LocalSolver(LocalSteps steps, double damping, boolean additive) implements Serializable {}
