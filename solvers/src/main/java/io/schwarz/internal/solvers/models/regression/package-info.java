/**
 * Penalised regression on partitioned rows, for every family. Read
 * {@link io.schwarz.internal.solvers.models.regression.Regression} first, and then {@code SolverPlan}.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression;

import org.jspecify.annotations.NullMarked;
