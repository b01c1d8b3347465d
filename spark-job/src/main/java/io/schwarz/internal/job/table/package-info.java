/**
 * Tables on Spark: reading them in parallel, and storing and applying the models fitted to them. Read
 * {@link io.schwarz.internal.job.table.Table} first, and then {@code TableModel}.
 */
@NullMarked
package io.schwarz.internal.job.table;

import org.jspecify.annotations.NullMarked;
