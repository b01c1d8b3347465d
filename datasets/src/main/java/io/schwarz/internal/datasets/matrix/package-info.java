/**
 * Sparse matrices in compressed row form, and the Matrix Market format. Read {@link SparseRows} first, and then {@link
 * MatrixFile}.
 */
@NullMarked
package io.schwarz.internal.datasets.matrix;

import org.jspecify.annotations.NullMarked;
