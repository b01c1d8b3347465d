/** One run from start to end: read, split, start an engine, minimise, and write the files. */
@NullMarked
package io.schwarz.internal.job.run;

import org.jspecify.annotations.NullMarked;
