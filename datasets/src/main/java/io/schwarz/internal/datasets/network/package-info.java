/** Networks for minimum-cost flow, and the DIMACS format. */
@NullMarked
package io.schwarz.internal.datasets.network;

import org.jspecify.annotations.NullMarked;
