/** The command {@code inspect}, which prints how a file is read. {@link InspectCommand} is the only class. */
@NullMarked
package io.schwarz.internal.job.inspect;

import org.jspecify.annotations.NullMarked;
