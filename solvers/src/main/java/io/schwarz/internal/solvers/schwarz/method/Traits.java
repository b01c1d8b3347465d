package io.schwarz.internal.solvers.schwarz.method;

/**
 * What a method must know of a space to settle its own settings.
 *
 * @param automatic whether the method is the choice of {@code auto}
 * @param safeStep the step along the sum of all corrections that is sure to lower the energy
 * @param batch how many subspaces are best drawn at once
 * @param memory how many steps conjugate directions should remember, or 0 if they can have no memory
 * @param joins whether directions and a coarse space can be minimised over together
 * @param surveyed whether the error is estimated from the decrements of all subspaces, for lack of a duality gap
 */
public record Traits(boolean automatic, double safeStep, int batch, int memory, boolean joins, boolean surveyed) {}
