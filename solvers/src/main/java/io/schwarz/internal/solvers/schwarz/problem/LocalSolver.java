package io.schwarz.internal.solvers.schwarz.problem;

import java.io.Serializable;

/**
 * How a subspace is corrected: w minimises F'(v) w + damping d(w) + G(v + w), where d is the Bregman distance of F, or
 * for a gradient step a weighted square. With a damping of 1 and the first, that is E(v + w) itself.
 *
 * @param additive whether the hat functions of a tile are corrected all at one point, or one after another
 */
public record LocalSolver(LocalSteps steps, double damping, boolean additive) implements Serializable {}
