/**
 * The command {@code predict}: scoring a table with a stored model. Read {@link io.schwarz.internal.job.predict.Prediction}
 * first.
 */
@NullMarked
package io.schwarz.internal.job.predict;

import org.jspecify.annotations.NullMarked;
