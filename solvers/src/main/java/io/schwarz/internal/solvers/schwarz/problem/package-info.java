/**
 * What a convex problem tells the framework: its start and bounds, how it splits into subdomains, and how to minimise
 * over one of them. Read {@code Problem} first, and then {@code LocalProblem}.
 */
@NullMarked
package io.schwarz.internal.solvers.schwarz.problem;

import org.jspecify.annotations.NullMarked;
