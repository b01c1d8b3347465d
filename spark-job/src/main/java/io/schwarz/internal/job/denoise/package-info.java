/** The command {@code denoise}: total-variation denoising of an image. */
@NullMarked
package io.schwarz.internal.job.denoise;

import org.jspecify.annotations.NullMarked;
