/** The options of a run, and the one loop that stops it, keeps its history and says how near the minimum it is. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.driver;

import org.jspecify.annotations.NullMarked;
