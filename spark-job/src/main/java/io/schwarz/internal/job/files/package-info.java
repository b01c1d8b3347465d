/** The folder that a run leaves, on any file system. */
@NullMarked
package io.schwarz.internal.job.files;

import org.jspecify.annotations.NullMarked;
