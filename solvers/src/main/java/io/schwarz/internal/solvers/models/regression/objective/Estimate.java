package io.schwarz.internal.solvers.models.regression.objective;

/**
 * What a solver found.
 *
 * @param coefficients those of the centred features, feature by feature and the intercept last
 * @param solver the name of what took the last steps
 * @param separated whether some rows can be fitted ever better by ever larger coefficients, so that there is no minimum
 */
public record Estimate(double[] coefficients, String solver, boolean separated) {}
