/**
 * One run from start to end: read the input, start an engine, minimise, and write the files. Read {@link Workload}
 * first, which each solving command implements. {@link Run} drives one for the command line, and {@link Job} for sweeps
 * and the API. {@link Session} chooses the engine.
 */
@NullMarked
package io.schwarz.internal.job.run;

import org.jspecify.annotations.NullMarked;
