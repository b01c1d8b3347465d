/**
 * What is known of an iterate: a duality gap, or estimates of the errors in the objective and the solution. Read
 * {@code Certificate} first.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.certificate;

import org.jspecify.annotations.NullMarked;
