/**
 * Logistic regression: the weighted mean of the rows' losses, plus a penalty. The primal form's subspaces are blocks of
 * coefficients, and the dual form's are rows. Coefficients are stored feature by feature, with the intercept last.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression;

import org.jspecify.annotations.NullMarked;
