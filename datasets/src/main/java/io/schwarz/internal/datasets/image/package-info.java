/** Images as their raw samples, and their files. No gamma or profile is ever applied. */
@NullMarked
package io.schwarz.internal.datasets.image;

import org.jspecify.annotations.NullMarked;
