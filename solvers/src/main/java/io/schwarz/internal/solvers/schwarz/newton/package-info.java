/**
 * Newton's method under bounds and l1 terms, for local and coarse problems, and the line search that all methods use.
 * Read {@link Newton} first. Each of its steps lowers a quadratic model with a {@link ModelSolver}, usually
 * {@link ProjectedNewton}.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.newton;

import org.jspecify.annotations.NullMarked;
