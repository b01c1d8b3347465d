/**
 * Reads Gmsh's MSH files, versions 2.2 and 4.1, as text or binary. Read {@link GmshFile} first. {@link GmshReader}
 * parses the sections, and {@link MeshBuilder} turns the elements into simplices.
 */
@NullMarked
package io.schwarz.internal.datasets.gmsh;

import org.jspecify.annotations.NullMarked;
