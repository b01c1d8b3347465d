package io.schwarz.internal.solvers.driver;

import io.schwarz.internal.solvers.method.AcceleratedSchwarz;
import io.schwarz.internal.solvers.method.AdditiveSchwarz;
import io.schwarz.internal.solvers.method.Backtracking;
import io.schwarz.internal.solvers.method.ConjugateSchwarz;
import io.schwarz.internal.solvers.method.JointSchwarz;
import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.method.StepRule;
import io.schwarz.internal.solvers.method.SuccessiveSchwarz;
import io.schwarz.internal.solvers.space.Subspaces;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The methods by name, with the options that tune each. */
public enum MethodName {
    AUTO("coarse"),
    PLAIN("step"),
    MOMENTUM("step"),
    BACKTRACKING("step", "shrink"),
    UNIFIED("step", "shrink"),
    SUCCESSIVE,
    CONJUGATE("coarse");

    /** The options that only some methods read. */
    static final List<String> TUNING = List.of("step", "shrink", "coarse");

    private final List<String> tunedBy;

    MethodName(String... tunedBy) {
        this.tunedBy = List.of(tunedBy);
    }

    boolean reads(String option) {
        return !TUNING.contains(option) || tunedBy.contains(option);
    }

    /** The method with resolved options. */
    <V> Method<V, ?> on(Subspaces<V> space, Options options) {
        double step = Objects.requireNonNullElse(options.step(), space.safeStep());
        StepRule<V> rule = options.shrink() == null ? StepRule.fixed() : new Backtracking<>(space, options.shrink());
        return switch (this) {
            case PLAIN, BACKTRACKING -> new AdditiveSchwarz<>(space, rule, step);
            case MOMENTUM, UNIFIED -> new AcceleratedSchwarz<>(space, rule, step);
            case SUCCESSIVE -> new SuccessiveSchwarz<>(space);
            case AUTO, CONJUGATE ->
                options.coarse() == Options.Coarse.JOINT ? new JointSchwarz<>(space) : new ConjugateSchwarz<>(space);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
