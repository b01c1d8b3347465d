/**
 * Values held in partitions, and the few operations on them that everything else is made of. It knows no mathematics.
 * Read {@link Parts} first, and then {@link Workers}, which {@link Threads} implements in this process.
 */
@NullMarked
package io.schwarz.internal.solvers.runtime;

import org.jspecify.annotations.NullMarked;
