/**
 * Algebraic multigrid by smoothed aggregation, in this process. Read {@link Multigrid} first, which is the V-cycle, and
 * then {@link Coarsening}, which builds each level.
 */
@NullMarked
package io.schwarz.internal.solvers.linear.multigrid;

import org.jspecify.annotations.NullMarked;
