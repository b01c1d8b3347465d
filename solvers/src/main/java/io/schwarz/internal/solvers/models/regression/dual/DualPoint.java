package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.models.regression.rows.RowEngine;

/**
 * A vector of the dual form. The first two parts are linear; a sum of two points takes the others from the one with more sweeps.
 *
 * @param duals the residual of each row and output, in the partitions
 * @param product X'Wr for those residuals, in the coordinates of the {@link Basis}
 * @param term the proximal term under which they give their coefficients
 * @param sweeps how many sweeps have led here, which varies the order of the rows
 */
record DualPoint(RowEngine.Held duals, double[] product, ProximalTerm term, int sweeps) {}
