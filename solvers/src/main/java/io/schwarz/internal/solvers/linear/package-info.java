/** Sparse symmetric matrices and their Cholesky factorisations, banded or supernodal. */
@NullMarked
package io.schwarz.internal.solvers.linear;

import org.jspecify.annotations.NullMarked;
