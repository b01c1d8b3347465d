/** The innermost loops, each with a scalar version that always works and a SIMD version that is tested against it. */
@NullMarked
package io.schwarz.internal.solvers.kernel;

import org.jspecify.annotations.NullMarked;
