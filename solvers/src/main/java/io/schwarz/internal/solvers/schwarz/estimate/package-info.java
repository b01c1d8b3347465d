/** Estimates a solution's error by conjugate gradients on the Newton system. Read {@code SolutionError} first. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.estimate;

import org.jspecify.annotations.NullMarked;
