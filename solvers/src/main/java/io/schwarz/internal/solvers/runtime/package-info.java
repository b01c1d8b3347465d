/** Values held in partitions, and the few operations on them that everything else is made of. It knows no mathematics. */
@NullMarked
package io.schwarz.internal.solvers.runtime;

import org.jspecify.annotations.NullMarked;
