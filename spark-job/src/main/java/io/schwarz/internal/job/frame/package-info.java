/**
 * What lies behind {@code Schwarz.fit} and {@code Schwarz.load}: the command {@code fit} on a caller's DataFrame, and its files
 * as DataFrames. Read {@link io.schwarz.internal.job.frame.FrameFit} first.
 */
@NullMarked
package io.schwarz.internal.job.frame;

import org.jspecify.annotations.NullMarked;
