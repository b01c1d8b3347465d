/** What all commands share: the interface, the common options and the exit codes. Read {@link Command} first. */
@NullMarked
package io.schwarz.internal.job.command;

import org.jspecify.annotations.NullMarked;
