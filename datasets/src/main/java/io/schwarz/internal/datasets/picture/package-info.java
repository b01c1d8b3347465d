/** Draws a field on triangles as a picture with a colour bar. It needs neither a display nor fonts. */
@NullMarked
package io.schwarz.internal.datasets.picture;

import org.jspecify.annotations.NullMarked;
