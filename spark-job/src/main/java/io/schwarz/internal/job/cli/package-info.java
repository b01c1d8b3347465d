/** The command line: its options, its help and its exit codes. */
@NullMarked
package io.schwarz.internal.job.cli;

import org.jspecify.annotations.NullMarked;
