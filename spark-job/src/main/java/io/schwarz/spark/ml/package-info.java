/** Estimators for Spark ML. */
@NullMarked
package io.schwarz.spark.ml;

import org.jspecify.annotations.NullMarked;
