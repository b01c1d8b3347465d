/** The public API of Schwarz. Everything under {@code io.schwarz.internal} may change in any release. */
@NullMarked
package io.schwarz;

import org.jspecify.annotations.NullMarked;
