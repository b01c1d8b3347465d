/**
 * The runtime on Spark. It keeps to what Spark 3.5 and 4 have in common, so that one jar serves every Scala version, and
 * changes no setting of a context. Read {@link io.schwarz.internal.job.spark.SparkWorkers} first.
 */
@NullMarked
package io.schwarz.internal.job.spark;

import org.jspecify.annotations.NullMarked;
