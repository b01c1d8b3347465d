/**
 * Quadratic programs and least squares, with bounds, an L1 term and linear constraints. Read {@code QuadraticProgram}
 * first. {@code AugmentedLagrangian} handles the constraints, and {@code LinearSystem} a program with none.
 */
@NullMarked
package io.schwarz.internal.solvers.models.program;

import org.jspecify.annotations.NullMarked;
