/**
 * Regression in its coefficients, by Newton's method or by L-BFGS on a block preconditioner. The coefficients of each
 * output are a subspace. Read {@link io.schwarz.internal.solvers.models.regression.primal.PrimalSpace} first.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.primal;

import org.jspecify.annotations.NullMarked;
