/** Draws fields on triangles as PNG pictures, without a display or fonts. Read {@link FieldPicture} first. */
@NullMarked
package io.schwarz.internal.datasets.picture;

import org.jspecify.annotations.NullMarked;
