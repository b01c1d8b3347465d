/**
 * Regression in one dual variable for each row and output, the residual. Each partition of the rows is a subspace. The
 * source is Jiang, Park and Xu, "Randomized subspace correction methods for convex optimization". Read
 * {@link io.schwarz.internal.solvers.models.regression.dual.DualSpace} first.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.dual;

import org.jspecify.annotations.NullMarked;
