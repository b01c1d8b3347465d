/** Dense vectors, and a dense symmetric matrix with its Cholesky factor. Read {@link Dense} first. */
@NullMarked
package io.schwarz.internal.solvers.linear.dense;

import org.jspecify.annotations.NullMarked;
