/** The command {@code solve}: equations on grids and meshes, and their pictures. */
@NullMarked
package io.schwarz.internal.job.solve;

import org.jspecify.annotations.NullMarked;
