/**
 * What lies behind the Spark ML Estimators: MLlib's Params and Dataset on the way in, and its model on the way out. Read
 * {@link io.schwarz.internal.job.ml.Training} first.
 */
@NullMarked
package io.schwarz.internal.job.ml;

import org.jspecify.annotations.NullMarked;
