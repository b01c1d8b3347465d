/**
 * A graph whose nodes are named by 64-bit keys, and which no process holds whole. Read {@link
 * io.schwarz.internal.solvers.graph.GraphPart} first, and then {@link io.schwarz.internal.solvers.graph.Partitioning}.
 */
@NullMarked
package io.schwarz.internal.solvers.graph;

import org.jspecify.annotations.NullMarked;
