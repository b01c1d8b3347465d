/** The entry point of the command line, and the commands that work on sweeps and reports. Read {@link Main} first. */
@NullMarked
package io.schwarz.internal.job.cli;

import org.jspecify.annotations.NullMarked;
