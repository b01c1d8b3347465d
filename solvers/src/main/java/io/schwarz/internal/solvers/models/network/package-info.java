/**
 * Networks in partitions, solved by an interior-point method whose Newton steps are Laplacian systems. A minimum-cost flow is such a network, and
 * so is the dual of a linear system with bounds. Read {@link io.schwarz.internal.solvers.models.network.NetworkPart} first, and then
 * {@link io.schwarz.internal.solvers.models.network.PathFollowing}.
 */
@NullMarked
package io.schwarz.internal.solvers.models.network;

import org.jspecify.annotations.NullMarked;
