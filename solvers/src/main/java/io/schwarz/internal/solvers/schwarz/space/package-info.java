/** The operations that methods are written in: vector algebra, energies and subspace corrections, on any engine. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.space;

import org.jspecify.annotations.NullMarked;
