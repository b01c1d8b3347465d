/**
 * Estimators for Spark ML. Read {@link io.schwarz.spark.ml.SchwarzLogisticRegression} first.
 */
@NullMarked
package io.schwarz.spark.ml;

import org.jspecify.annotations.NullMarked;
