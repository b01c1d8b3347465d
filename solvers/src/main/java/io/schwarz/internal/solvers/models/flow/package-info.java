/** Minimum-cost flow, solved in the prices of the nodes. Read {@code MinimumCostFlow} first. */
@NullMarked
package io.schwarz.internal.solvers.models.flow;

import org.jspecify.annotations.NullMarked;
