/**
 * What the data can tell of each coefficient: whether it is identified, and its standard error. Read
 * {@link io.schwarz.internal.solvers.models.regression.inference.Aliases} first.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.inference;

import org.jspecify.annotations.NullMarked;
