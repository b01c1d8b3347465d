/** The command {@code inspect}: how a file is read. */
@NullMarked
package io.schwarz.internal.job.inspect;

import org.jspecify.annotations.NullMarked;
