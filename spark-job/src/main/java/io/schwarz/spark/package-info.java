/**
 * The Java API on Spark, for a problem of one's own and for sweeps. Read {@link io.schwarz.spark.Schwarz} first.
 */
@NullMarked
package io.schwarz.spark;

import org.jspecify.annotations.NullMarked;
