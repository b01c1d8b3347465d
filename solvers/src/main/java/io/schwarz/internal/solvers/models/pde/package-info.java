/**
 * The energy of a PDE with linear finite elements: the integral of W(x, grad u) + V(u) - f u. The first term is
 * integrated at each cell's centroid, and the others by the vertex rule. Read {@link PdeProblem} first. It splits the
 * domain, and {@link PatchAssembler} builds the {@link PatchTerms} of each subdomain.
 */
@NullMarked
package io.schwarz.internal.solvers.models.pde;

import org.jspecify.annotations.NullMarked;
