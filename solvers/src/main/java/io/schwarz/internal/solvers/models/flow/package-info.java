/** Flows of least cost, solved in the prices of the nodes. */
@NullMarked
package io.schwarz.internal.solvers.models.flow;

import org.jspecify.annotations.NullMarked;
