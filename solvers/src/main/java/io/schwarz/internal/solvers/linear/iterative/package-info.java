/**
 * Conjugate gradients, the interface of a preconditioner, and the parallel loops that they run on. Read
 * {@link ConjugateGradientLoop} first: it is the one recurrence behind every conjugate-gradient solve of a linear
 * system.
 */
@NullMarked
package io.schwarz.internal.solvers.linear.iterative;

import org.jspecify.annotations.NullMarked;
