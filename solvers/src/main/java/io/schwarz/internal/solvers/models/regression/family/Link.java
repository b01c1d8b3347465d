package io.schwarz.internal.solvers.models.regression.family;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Cells;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * The function that takes the mean of a response to its margin.
 *
 * @param power the margin is the mean to this power, where 0 stands for the logarithm; it is NaN for the links of probabilities
 */
public record Link(String name, double power) implements Serializable {
    public static final Link IDENTITY = new Link("identity", 1);
    public static final Link LOG = new Link("log", 0);
    public static final Link INVERSE = new Link("inverse", -1);
    public static final Link SQRT = new Link("sqrt", 0.5);
    public static final Link LOGIT = new Link("logit", Double.NaN);
    public static final Link PROBIT = new Link("probit", Double.NaN);
    public static final Link CLOGLOG = new Link("cloglog", Double.NaN);

    private static final List<Link> NAMED = List.of(IDENTITY, LOG, INVERSE, SQRT, LOGIT, PROBIT, CLOGLOG);

    /** What stands for a mean of 0, whose margin would be infinite. */
    private static final double TINY = 1e-30;

    public static Link ofPower(double power) {
        return NAMED.stream()
                .filter(link -> link.power == power)
                .findFirst()
                .orElse(new Link(Numbers.exact(power), power));
    }

    /** By its name, or by its power as a number. */
    public static Optional<Link> named(String name) {
        double power = Cells.number(name, false);
        return Double.isFinite(power)
                ? Optional.of(ofPower(power))
                : NAMED.stream()
                        .filter(link -> link.name.equalsIgnoreCase(name))
                        .findFirst();
    }

    /** Whether the margin has the response's unit, to some power. Otherwise it is a pure number, and 1 is a large change. */
    public boolean hasUnit() {
        return power < 0 || power > 0;
    }

    public double margin(double mean) {
        if (hasUnit()) {
            return power == 1 ? mean : Math.pow(mean, power);
        }
        double p = mean <= 0 ? TINY : mean;
        if (power == 0) {
            return Math.log(p);
        }
        double q = mean >= 1 ? TINY : 1 - mean;
        if (equals(PROBIT)) {
            return Normal.quantile(p, q);
        }
        return equals(LOGIT) ? Math.log(p) - Math.log(q) : Math.log(p < 0.5 ? -Math.log1p(-p) : -Math.log(q));
    }

    public double mean(double margin) {
        if (!Double.isNaN(power)) {
            return power == 0 ? Math.exp(margin) : power == 1 ? margin : Math.pow(margin, 1 / power);
        }
        return equals(LOGIT)
                ? 1 / (1 + Math.exp(-margin))
                : equals(PROBIT) ? Normal.below(margin) : -Math.expm1(-Math.exp(margin));
    }

    /** 1 less the mean under a link of probabilities, with all its digits where it is tiny. */
    public double complement(double margin) {
        return equals(CLOGLOG) ? Math.exp(-Math.exp(margin)) : mean(-margin);
    }

    /** The logarithm of the odds, under a link of probabilities. */
    public double logOdds(double margin) {
        return equals(LOGIT) ? margin : Math.log(mean(margin)) - Math.log(complement(margin));
    }

    @Override
    public String toString() {
        return name;
    }
}
