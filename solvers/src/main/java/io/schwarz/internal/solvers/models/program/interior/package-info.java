/**
 * A primal-dual interior-point method, for the programs that do not split into subdomains well: those whose matrix is dense or singular, and those with
 * many long constraints. Read {@link StandardForm} first, and then {@link InteriorPoint}. See Mehrotra, "On the implementation of a primal-dual interior
 * point method".
 */
@NullMarked
package io.schwarz.internal.solvers.models.program.interior;

import org.jspecify.annotations.NullMarked;
