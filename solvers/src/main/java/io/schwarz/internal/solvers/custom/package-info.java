/** A user's own sum of convex terms. */
@NullMarked
package io.schwarz.internal.solvers.custom;

import org.jspecify.annotations.NullMarked;
