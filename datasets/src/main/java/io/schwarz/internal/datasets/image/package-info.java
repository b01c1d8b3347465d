/**
 * Images as their raw samples, with one class for each file format. No gamma or colour profile is ever applied. Read
 * {@link ImageFile} first, and then {@link Image} and {@link ImageOutput}.
 */
@NullMarked
package io.schwarz.internal.datasets.image;

import org.jspecify.annotations.NullMarked;
