/** Quadratic programs and least squares, with bounds, an L1 term and linear constraints. */
@NullMarked
package io.schwarz.internal.solvers.models.program;

import org.jspecify.annotations.NullMarked;
