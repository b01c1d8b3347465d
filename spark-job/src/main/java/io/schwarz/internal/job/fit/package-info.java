/**
 * The command {@code fit}: regression on a table. Read {@link io.schwarz.internal.job.fit.FitWorkload} first.
 */
@NullMarked
package io.schwarz.internal.job.fit;

import org.jspecify.annotations.NullMarked;
