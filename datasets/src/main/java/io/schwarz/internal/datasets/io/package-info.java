/** What all readers and writers share: places, encodings, numbers, and errors that name the line. */
@NullMarked
package io.schwarz.internal.datasets.io;

import org.jspecify.annotations.NullMarked;
