/**
 * Whole vectors, the energy and its gradient, assembled from an engine's blocks and subdomains. Read
 * {@code BlockVectors} first, and then {@code SummedEnergy}.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.assembly;

import org.jspecify.annotations.NullMarked;
