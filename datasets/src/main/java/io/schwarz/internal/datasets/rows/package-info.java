/**
 * The rows of a regression in blocks of primitive arrays, each row with its features, response, weight and offset. Read
 * {@link io.schwarz.internal.datasets.rows.RowBlock} first.
 */
@NullMarked
package io.schwarz.internal.datasets.rows;

import org.jspecify.annotations.NullMarked;
