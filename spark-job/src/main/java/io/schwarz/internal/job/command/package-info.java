/** What commands share: how they declare their options, and their exit codes. */
@NullMarked
package io.schwarz.internal.job.command;

import org.jspecify.annotations.NullMarked;
