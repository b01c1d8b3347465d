/**
 * Fixed and random effects. A factor has an effect for each of its levels, which is added to the margin of that level's rows. The rows are
 * partitioned by the factor with the most levels, so its effects never leave their partitions, and Newton's method eliminates them there.
 * Read {@link io.schwarz.internal.solvers.models.regression.effects.EffectsModel} first, and then {@code NewtonSystem}.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.effects;

import org.jspecify.annotations.NullMarked;
