/**
 * The command {@code solve}: equations on grids and meshes, with their files and pictures. Read {@link PdeWorkload}
 * first.
 */
@NullMarked
package io.schwarz.internal.job.solve;

import org.jspecify.annotations.NullMarked;
