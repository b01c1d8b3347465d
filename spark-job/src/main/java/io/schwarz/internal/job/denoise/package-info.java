/** The command {@code denoise}: total-variation denoising of an image. Read {@link DenoiseWorkload} first. */
@NullMarked
package io.schwarz.internal.job.denoise;

import org.jspecify.annotations.NullMarked;
