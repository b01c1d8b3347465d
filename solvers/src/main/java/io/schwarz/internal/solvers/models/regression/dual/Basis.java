package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.models.regression.rows.RowEngine;

/** The coordinates in which the dual form works. In them the L2 penalty and the proximal term are both diagonal. */
interface Basis {
    /** The rows in these coordinates, as one block in each partition. */
    RowEngine engine();

    /** The L2 weight of each coordinate, and then of the intercept. It is infinite for one that stays 0. */
    double[] l2();

    /** The coordinates of some coefficients. */
    double[] coordinates(double[] b);

    /** X'Wr on the features, from the same in these coordinates. */
    double[] featureProduct(double[] product);

    /** The coefficients that minimise the L1 penalty, within the bounds, plus the distance from some coordinates in the metric l2 + kappa. */
    double[] coefficients(double[] unshrunk, ProximalTerm term);

    /** Whether the L1 penalty and the bounds are separable in these coordinates, so that a partition can apply them itself. */
    boolean isSeparable();
}
