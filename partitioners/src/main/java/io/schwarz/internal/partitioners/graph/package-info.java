/**
 * Partitions, orderings and colourings of undirected graphs. The partitioner follows Karypis and Kumar, "Multilevel
 * k-way partitioning scheme for irregular graphs". Nothing here is random: the same graph gives the same answer.
 */
@NullMarked
package io.schwarz.internal.partitioners.graph;

import org.jspecify.annotations.NullMarked;
