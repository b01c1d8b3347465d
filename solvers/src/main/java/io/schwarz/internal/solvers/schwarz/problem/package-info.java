/** What a convex problem tells the rest: how it splits, and how to minimise over one subdomain. */
@NullMarked
package io.schwarz.internal.solvers.schwarz.problem;

import org.jspecify.annotations.NullMarked;
