/**
 * Overlapping subdomains of grids, meshes and graphs, their colours, and their places among the tasks. The cores of the
 * subdomains partition the domain, and each subdomain is its core widened by the overlap. Read {@link Subdomain} first,
 * and then {@link BoxDecomposition} for grids and {@link GraphCover} for the rest.
 */
@NullMarked
package io.schwarz.internal.partitioners.subdomain;

import org.jspecify.annotations.NullMarked;
