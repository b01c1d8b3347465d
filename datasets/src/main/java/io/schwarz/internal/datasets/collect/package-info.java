/** Growing arrays of primitives. */
@NullMarked
package io.schwarz.internal.datasets.collect;

import org.jspecify.annotations.NullMarked;
