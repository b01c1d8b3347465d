/** The Java API on Spark: one call that minimises an energy, and sweeps. */
@NullMarked
package io.schwarz.spark;

import org.jspecify.annotations.NullMarked;
