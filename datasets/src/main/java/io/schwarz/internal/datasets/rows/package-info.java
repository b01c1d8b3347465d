/** Labelled, weighted rows of numbers in blocks of primitive arrays. */
@NullMarked
package io.schwarz.internal.datasets.rows;

import org.jspecify.annotations.NullMarked;
