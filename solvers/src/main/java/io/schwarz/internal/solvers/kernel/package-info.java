/**
 * The innermost loops, each with a scalar version that always works and a SIMD version that is tested against it. Read
 * {@link Kernels} first. {@link Workspace} is the scratch memory that keeps hot loops from allocating.
 */
@NullMarked
package io.schwarz.internal.solvers.kernel;

import org.jspecify.annotations.NullMarked;
