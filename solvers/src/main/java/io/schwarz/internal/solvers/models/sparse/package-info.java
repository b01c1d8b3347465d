/**
 * What programs and flows share: a sparse quadratic plus convex functions of linear forms. Read {@code SparseProblem}
 * first.
 */
@NullMarked
package io.schwarz.internal.solvers.models.sparse;

import org.jspecify.annotations.NullMarked;
