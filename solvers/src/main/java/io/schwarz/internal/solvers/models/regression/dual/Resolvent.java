package io.schwarz.internal.solvers.models.regression.dual;

import io.schwarz.internal.solvers.models.regression.family.Family;

/**
 * The exact dual step of one row. Its residuals q become those at the margins m + a (q_new - q), where m are the present
 * margins and a is how far each of them moves with its residual.
 */
interface Resolvent {
    /** Overwrites the residuals that stand from {@code at}. */
    void step(double response, double[] margins, double[] a, double[] residuals, int at);

    static Resolvent of(Family family) {
        return family.outputs() == 1 ? new ScalarResolvent(family) : new SoftmaxResolvent(family.outputs());
    }
}
