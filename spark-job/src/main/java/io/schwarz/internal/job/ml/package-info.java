/** What lies behind the Spark ML Estimator. */
@NullMarked
package io.schwarz.internal.job.ml;

import org.jspecify.annotations.NullMarked;
