/** The formulas that users type for sources, coefficients, boundary values and obstacles. */
@NullMarked
package io.schwarz.internal.datasets.formula;

import org.jspecify.annotations.NullMarked;
