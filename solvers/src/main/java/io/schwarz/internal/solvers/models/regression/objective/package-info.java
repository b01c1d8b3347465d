/**
 * The objective of a regression and its dual. With weights w that sum to 1, the primal is sum w loss(X b + offset) + P(b).
 * Any residuals r within their range give the lower bound sum w (-loss*(-r) - r offset) - P*(X'Wr), where a star marks the
 * convex conjugate. Read {@link io.schwarz.internal.solvers.models.regression.objective.Penalty} first.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.objective;

import org.jspecify.annotations.NullMarked;
