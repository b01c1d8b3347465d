/**
 * Where the work runs. An engine holds vectors and subdomains, and knows nothing of what is computed on them. Read
 * {@code Engine} and {@code Task} first. {@code BroadcastEngine} keeps the vectors on the driver, and
 * {@code ResidentEngine} in the partitions. Both keep their subdomains in {@code ColourGroups}.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.engine;

import org.jspecify.annotations.NullMarked;
