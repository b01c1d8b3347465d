/**
 * Many cases of one solving command on one Spark context, and their tables. Read {@link Plan} first, and then {@link
 * Sweeper}.
 */
@NullMarked
package io.schwarz.internal.job.sweep;

import org.jspecify.annotations.NullMarked;
