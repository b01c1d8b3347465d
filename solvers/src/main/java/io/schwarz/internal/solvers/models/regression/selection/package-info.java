/**
 * Judges a model on rows that it has not seen, and chooses its penalty that way. Read
 * {@link io.schwarz.internal.solvers.models.regression.selection.CrossValidation} first.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.selection;

import org.jspecify.annotations.NullMarked;
