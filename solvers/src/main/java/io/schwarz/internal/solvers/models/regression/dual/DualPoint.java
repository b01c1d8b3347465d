package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.models.regression.rows.RowEngine;

/**
 * A vector of the dual form. The first two parts are linear; a sum takes the others from its later term.
 *
 * @param duals y - p for each row and output, in the partitions
 * @param unshrunk the product X'(y - p) over each feature's L2 weight
 * @param centre the point to which a free intercept is tied for now
 * @param nextCentre the intercept that the last sweep ended with; an extrapolated one would make momentum unstable
 * @param sweeps how many sweeps have led here, which varies the order of the rows
 */
record DualPoint(RowEngine.Held duals, double[] unshrunk, double[] centre, double[] nextCentre, int sweeps) {}
