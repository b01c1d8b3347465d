/** The interfaces that methods are written in: vectors, an energy and corrections. Read {@code Space} first. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.space;

import org.jspecify.annotations.NullMarked;
