package io.schwarz.internal.solvers.models.regression.primal;

import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;

/** Says which kinds of step a fit can afford. The primal form makes no such choice itself. */
public interface StepPlan {
    /** Whether Newton's step on the exact Hessian of these features is worth its cost, after so many iterations. */
    boolean affordsNewton(int[] features, int iteration);

    /** How that Hessian is summed. */
    GramMatrices hessian(int[] features);

    /** Whether that Hessian is so cheap that every pass may sum it, before it is known to be needed. */
    boolean isHessianCheap(int[] features);

    /** At most how many entries each of the categories' cross-tables has; or 0 if Newton's step on those is not worth its cost. */
    double crossTableEntries();

    /** The preconditioner of L-BFGS, once it has been measured so many times. */
    BlockShape blocks(int refreshes);

    /** How many iterations a measured preconditioner lasts, after so many in all. */
    int refreshInterval(BlockShape shape, int iteration);

    /** How many steps L-BFGS remembers, unless the user says. */
    int memory();
}
