/** Writes fields on a domain in VTK's XML format. */
@NullMarked
package io.schwarz.internal.datasets.vtk;

import org.jspecify.annotations.NullMarked;
