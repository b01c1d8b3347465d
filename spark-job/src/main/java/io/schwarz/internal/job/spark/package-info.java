/** Engines on Spark. They keep to Spark's Java API, so that one jar serves every Scala version, and change no setting. */
@NullMarked
package io.schwarz.internal.job.spark;

import org.jspecify.annotations.NullMarked;
