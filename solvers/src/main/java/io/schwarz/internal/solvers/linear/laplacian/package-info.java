/**
 * Graph Laplacians, to whose diagonal any numbers of at least 0 may be added. Read {@link
 * io.schwarz.internal.solvers.linear.laplacian.ApproximateCholesky} first.
 */
@NullMarked
package io.schwarz.internal.solvers.linear.laplacian;

import org.jspecify.annotations.NullMarked;
