package io.schwarz.internal.solvers.models.regression.primal;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The last measurement of the Hessian, which the fits along a path of penalties hand on. Each takes few steps, and the
 * curvature changes slowly between them.
 */
public final class HessianCache {
    /** The fits that may begin with one measurement. */
    private static final int FITS = 3;

    /** The partitions' results, with each output's total curvature. */
    record Measured(List<HessianPass.Result> parts, double[] totals) {}

    private @Nullable Measured last;
    private int uses;

    /** The last measurement if a fit is just beginning and that is recent, and else a new one. */
    Measured measure(boolean beginning, Supplier<Measured> pass) {
        if (last == null || !beginning || ++uses > FITS) {
            last = pass.get();
            uses = 0;
        }
        return last;
    }
}
