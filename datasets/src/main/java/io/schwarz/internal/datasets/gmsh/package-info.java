/** Reads Gmsh's MSH files, versions 2.2 and 4.1, as text or binary. */
@NullMarked
package io.schwarz.internal.datasets.gmsh;

import org.jspecify.annotations.NullMarked;
