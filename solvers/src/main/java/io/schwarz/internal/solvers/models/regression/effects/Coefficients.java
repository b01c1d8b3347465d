package io.schwarz.internal.solvers.models.regression.effects;

/**
 * An iterate of a model with effects.
 *
 * @param groups the effects of the largest factor, which stay in the partitions
 * @param rest the effects of the levels in the index, the features' coefficients, the intercept, and then the {@link Variances}
 */
record Coefficients(Panels.Held groups, double[] rest) {}
