/**
 * Input and output on any file system: locations, the folder of a run, and its checkpoints. Read {@link RunFolder}
 * first, and then {@link Locations} and {@link CheckpointFolder}.
 */
@NullMarked
package io.schwarz.internal.job.files;

import org.jspecify.annotations.NullMarked;
