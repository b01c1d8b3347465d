/**
 * The coarse level: the minimisation over the coarse space, and a spectral coarse space for problems on which the plain
 * one is slow. Read {@code CoarseProblem} first.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.coarse;

import org.jspecify.annotations.NullMarked;
