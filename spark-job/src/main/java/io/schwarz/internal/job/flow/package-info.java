/** The command {@code flow}: minimum-cost flow on a DIMACS network. Read {@link FlowWorkload} first. */
@NullMarked
package io.schwarz.internal.job.flow;

import org.jspecify.annotations.NullMarked;
