/**
 * The formulas that users type for sources, coefficients, boundary values and obstacles. Read {@link Formula} first.
 * {@link Tape} evaluates one, and its exact derivatives, on batches of points.
 */
@NullMarked
package io.schwarz.internal.datasets.formula;

import org.jspecify.annotations.NullMarked;
