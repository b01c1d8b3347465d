/** The command {@code predict}: scoring a table with a stored model. */
@NullMarked
package io.schwarz.internal.job.predict;

import org.jspecify.annotations.NullMarked;
