package io.schwarz.internal.solvers.models.regression.family;

import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** The function that takes the mean of a response to its margin. */
public enum Link {
    IDENTITY(mean -> mean, margin -> margin),
    LOG(mean -> Math.log(mean <= 0 ? Link.TINY : mean), Math::exp),
    LOGIT(mean -> LOG.margin(mean) - LOG.margin(1 - mean), margin -> 1 / (1 + Math.exp(-margin)));

    /** What stands for a mean of 0, whose margin would be infinite. */
    private static final double TINY = 1e-30;

    private final DoubleUnaryOperator function;
    private final DoubleUnaryOperator inverse;

    Link(DoubleUnaryOperator function, DoubleUnaryOperator inverse) {
        this.function = function;
        this.inverse = inverse;
    }

    public double margin(double mean) {
        return function.applyAsDouble(mean);
    }

    public double mean(double margin) {
        return inverse.applyAsDouble(margin);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
