/** Writes fields on a domain in VTK's XML format. {@link VtuWriter} is the only class. */
@NullMarked
package io.schwarz.internal.datasets.vtk;

import org.jspecify.annotations.NullMarked;
