/**
 * Reads tables in CSV, LIBSVM and Parquet, and turns their columns into features. Read {@link Sheet} first.
 *
 * <p>{@link TextPart} and {@link ParquetPart} parse a range of a file into sheets, and {@link Token} says what the text
 * of a cell may mean. {@link ColumnProfile} summarises a column, {@link Interpretation} decides from that what the
 * column is, and {@link Encoder} turns sheets into rows of numbers.
 */
@NullMarked
package io.schwarz.internal.datasets.table;

import org.jspecify.annotations.NullMarked;
