/**
 * Categories as subspaces. A category's own block of the Hessian is diagonal, so the one with the most levels is eliminated exactly. In the
 * Schur complement that is left, each other category's block is a graph Laplacian, and those blocks precondition conjugate gradients. Read
 * {@link io.schwarz.internal.solvers.models.regression.factors.CrossTables} first.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.factors;

import org.jspecify.annotations.NullMarked;
