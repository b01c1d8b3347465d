/**
 * How corrections combine. A method is an endless sequence of steps; it neither prints nor stops. Read {@code Method}
 * first, and then {@code AdditiveSchwarz}.
 *
 * <p>The sources are Park, "Accelerated additive Schwarz methods for convex optimization with adaptive restart" and
 * "Additive Schwarz methods for convex optimization with backtracking", and Tai and Tseng, "Convergence rate analysis
 * of an asynchronous space decomposition method for convex minimization".
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.method;

import org.jspecify.annotations.NullMarked;
