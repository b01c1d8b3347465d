/** Sparse matrices and their files. */
@NullMarked
package io.schwarz.internal.datasets.matrix;

import org.jspecify.annotations.NullMarked;
