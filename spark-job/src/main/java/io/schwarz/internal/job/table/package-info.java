/** Tables on Spark: reading them in parallel, and storing and applying the models fitted to them. */
@NullMarked
package io.schwarz.internal.job.table;

import org.jspecify.annotations.NullMarked;
