package io.schwarz.internal.solvers.models.regression;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the fits along a path of penalties hand on. Each takes few steps, and the curvature changes slowly between them. */
final class Trail {
    /** The iterations that a measured curvature lasts at least. */
    static final int INTERVAL = 12;

    /** The fits that may begin with it. */
    private static final int FITS = 3;

    /** A pass's measure of the curvature, with each output's total. */
    record Measured(List<CurvaturePass.Curvature> parts, double[] totals) {}

    private @Nullable Measured last;
    private int uses;

    /** The last measure if a fit is just beginning and that is recent, and else a new one. */
    Measured measure(boolean beginning, Supplier<Measured> pass) {
        if (last == null || !beginning || ++uses > FITS) {
            last = pass.get();
            uses = 0;
        }
        return last;
    }
}
