/** Networks for minimum-cost flow, and the DIMACS format. Read {@link Network} first. */
@NullMarked
package io.schwarz.internal.datasets.network;

import org.jspecify.annotations.NullMarked;
