/**
 * Problems on a graph in place of a mesh: quadratic programs, network flows and the user's own sums of terms. Constraints
 * and flows go through their multipliers, after section 6.2 of Tai and Tseng, "Convergence rate analysis of an
 * asynchronous space decomposition method for convex minimization", in the proximal rounds of Rockafellar, "Augmented
 * Lagrangians and applications of the proximal point algorithm in convex programming".
 */
@NullMarked
package io.schwarz.internal.solvers.sparse;

import org.jspecify.annotations.NullMarked;
