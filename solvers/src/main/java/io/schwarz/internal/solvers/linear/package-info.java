/**
 * Symmetric matrices, and the choice of how to solve with one in this process. Read {@link SymmetricMatrix} first,
 * which is the Hessian of every local problem, and then {@link Inverse}, which chooses a solver for a whole system. The
 * other classes find definiteness, null spaces, scalings and spectral coarse functions. The algorithms are in the
 * subpackages {@code dense}, {@code direct}, {@code iterative} and {@code multigrid}, none of which imports this
 * package.
 */
@NullMarked
package io.schwarz.internal.solvers.linear;

import org.jspecify.annotations.NullMarked;
