package io.schwarz.internal.solvers.models.regression.dual;

/**
 * What has been chosen for the dual form.
 *
 * @param theta the weights of the proximal term, as a multiple of the Hessian's diagonal; 0 for the plain method
 * @param adapts whether theta is only the first value, and follows the run
 * @param rotates whether it works on the principal axes of the features
 * @param pace with a theta of 0, the share of its way that the intercept's centre moves in an iteration
 * @param seed that of the order of the rows
 */
public record DualSettings(double theta, boolean adapts, boolean rotates, double pace, long seed) {}
