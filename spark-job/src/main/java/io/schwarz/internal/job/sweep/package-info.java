/** Many cases of one solving command on one Spark context, and their tables. */
@NullMarked
package io.schwarz.internal.job.sweep;

import org.jspecify.annotations.NullMarked;
