/** A user's own sum of convex terms. Read {@code CustomProblem} first. */
@NullMarked
package io.schwarz.internal.solvers.models.custom;

import org.jspecify.annotations.NullMarked;
