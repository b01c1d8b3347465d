/**
 * The distributions of a response, one in each file. Read {@link io.schwarz.internal.solvers.models.regression.family.Family}
 * first, and then {@code Poisson} as an example.
 */
@NullMarked
package io.schwarz.internal.solvers.models.regression.family;

import org.jspecify.annotations.NullMarked;
