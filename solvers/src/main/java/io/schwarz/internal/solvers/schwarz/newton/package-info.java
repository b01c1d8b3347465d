/** Newton's method under bounds, for local and coarse problems, and the line search that all methods use. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.newton;

import org.jspecify.annotations.NullMarked;
