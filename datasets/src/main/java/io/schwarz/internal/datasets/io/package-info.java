/**
 * What all readers and writers share: file locations, decompression and character encodings, numbers as text, and
 * errors that name the line. Read {@link Location} first, and then {@link Decoding}.
 */
@NullMarked
package io.schwarz.internal.datasets.io;

import org.jspecify.annotations.NullMarked;
