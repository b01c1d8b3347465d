/**
 * Linear systems on a graph in partitions: Laplacians with known values, and other symmetric matrices. Read {@link
 * io.schwarz.internal.solvers.models.graph.GraphSystem} first, and then {@link io.schwarz.internal.solvers.models.graph.Substructure}.
 */
@NullMarked
package io.schwarz.internal.solvers.models.graph;

import org.jspecify.annotations.NullMarked;
