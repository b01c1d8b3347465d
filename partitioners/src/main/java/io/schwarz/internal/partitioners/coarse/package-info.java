/**
 * Coarse spaces: a few functions, each spread over several subdomains, that carry corrections across the domain. Read
 * {@link CoarseSpace} first. {@link GridCoarseSpace} serves grids, and {@link SmoothedAggregation} any weighted graph.
 */
@NullMarked
package io.schwarz.internal.partitioners.coarse;

import org.jspecify.annotations.NullMarked;
