/** The one loop that steps a method, stops it, and keeps its history and checkpoints. Read {@code Driver} first. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.driver;

import org.jspecify.annotations.NullMarked;
