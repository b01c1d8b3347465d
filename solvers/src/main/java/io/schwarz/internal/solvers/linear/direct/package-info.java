/** Sparse Cholesky factorisations, banded or supernodal, and estimates of their cost. Read {@link Cholesky} first. */
@NullMarked
package io.schwarz.internal.solvers.linear.direct;

import org.jspecify.annotations.NullMarked;
