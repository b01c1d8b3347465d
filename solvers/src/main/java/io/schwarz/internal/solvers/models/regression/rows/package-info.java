/**
 * Passes over partitioned rows: the products with the design matrix X, and sums such as the moments and the Gram matrices.
 * Coefficients are stored feature by feature, with one for each output, and the intercept last. Read
 * {@link io.schwarz.internal.solvers.models.regression.rows.RowPass} first.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.rows;

import org.jspecify.annotations.NullMarked;
