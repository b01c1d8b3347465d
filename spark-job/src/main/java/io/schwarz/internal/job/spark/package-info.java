/** Engines on Spark. They use only what every Scala version of Spark has, so that one jar serves all, and change no setting. */
@NullMarked
package io.schwarz.internal.job.spark;

import org.jspecify.annotations.NullMarked;
