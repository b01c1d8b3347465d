/**
 * The interfaces that methods are written in: vector algebra, an energy, and corrections in subspaces. Read
 * {@code Space} first.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.space;

import org.jspecify.annotations.NullMarked;
