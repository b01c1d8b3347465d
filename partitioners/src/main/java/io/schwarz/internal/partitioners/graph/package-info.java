/**
 * Partitions, orderings and colourings of undirected graphs. Read {@link Graph} first, and then
 * {@link GraphPartitioner}, which follows Karypis and Kumar, "Multilevel k-way partitioning scheme for irregular
 * graphs". Nothing here is random: the same graph gives the same result.
 */
@NullMarked
package io.schwarz.internal.partitioners.graph;

import org.jspecify.annotations.NullMarked;
