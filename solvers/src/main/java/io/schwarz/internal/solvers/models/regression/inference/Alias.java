package io.schwarz.internal.solvers.models.regression.inference;

/**
 * A feature that is a linear combination of earlier ones, so that no data can tell their coefficients apart.
 *
 * @param sources those earlier features, with the intercept counted as the last feature
 */
public record Alias(int feature, int[] sources) {}
