/**
 * Domains made of triangles or tetrahedra: grids on the unit square or cube, and unstructured meshes. Read {@link
 * Domain} first.
 */
@NullMarked
package io.schwarz.internal.datasets.mesh;

import org.jspecify.annotations.NullMarked;
