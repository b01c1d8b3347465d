/** The Estimator that the plugin for Spark Connect runs in place of MLlib's. {@link StandIn} is the only class. */
@NullMarked
package io.schwarz.internal.job.connect;

import org.jspecify.annotations.NullMarked;
