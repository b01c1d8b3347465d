/**
 * The corrections of a smooth problem on its subdomains, under shared or split bounds. Read {@code Subspaces} first: it
 * makes a {@code Space} of any engine.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.correction;

import org.jspecify.annotations.NullMarked;
