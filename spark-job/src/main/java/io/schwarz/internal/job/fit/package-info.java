/** The command {@code fit}: logistic regression on a table. */
@NullMarked
package io.schwarz.internal.job.fit;

import org.jspecify.annotations.NullMarked;
