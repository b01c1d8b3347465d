package io.schwarz.internal.solvers.driver;

import io.schwarz.InputException;
import io.schwarz.internal.solvers.method.AcceleratedSchwarz;
import io.schwarz.internal.solvers.method.AdditiveSchwarz;
import io.schwarz.internal.solvers.method.AsynchronousSchwarz;
import io.schwarz.internal.solvers.method.Backtracking;
import io.schwarz.internal.solvers.method.ConjugateSchwarz;
import io.schwarz.internal.solvers.method.DelayedSchwarz;
import io.schwarz.internal.solvers.method.Delays;
import io.schwarz.internal.solvers.method.JointSchwarz;
import io.schwarz.internal.solvers.method.Lottery;
import io.schwarz.internal.solvers.method.Method;
import io.schwarz.internal.solvers.method.PeacemanRachford;
import io.schwarz.internal.solvers.method.QuasiNewtonSchwarz;
import io.schwarz.internal.solvers.method.RandomizedSchwarz;
import io.schwarz.internal.solvers.method.StepRule;
import io.schwarz.internal.solvers.method.SuccessiveSchwarz;
import io.schwarz.internal.solvers.space.Composite;
import io.schwarz.internal.solvers.space.Preconditioned;
import io.schwarz.internal.solvers.space.Space;
import io.schwarz.internal.solvers.space.Subspaces;
import java.util.Objects;

/** Makes the method that resolved options name. */
final class Methods {
    private Methods() {}

    @SuppressWarnings("unchecked") // a space that offers more offers it on its own vectors
    static <V> Method<V, ?> of(Space<V> space, Options options, boolean hasGap) {
        double step = Objects.requireNonNullElse(options.step(), 1.0);
        StepRule<V> rule = options.shrink() == null ? StepRule.fixed() : new Backtracking<>(space, options.shrink());
        return switch (options.method()) {
            case PLAIN, BACKTRACKING -> new AdditiveSchwarz<>(space, rule, step);
            case MOMENTUM, UNIFIED -> new AcceleratedSchwarz<>(space, rule, step);
            case SUCCESSIVE -> new SuccessiveSchwarz<>(space);
            case RANDOMIZED -> new RandomizedSchwarz<>(space, lottery(space, options), !hasGap);
            case ASYNCHRONOUS -> asynchronous(space, options);
            case PEACEMAN_RACHFORD -> new PeacemanRachford<>((Composite<V>) space, lottery(space, options));
            case AUTO, CONJUGATE ->
                options.memory() != null
                        ? (Method<V, ?>) new QuasiNewtonSchwarz((Preconditioned) space, options.memory())
                        : options.coarse() == Options.Coarse.JOINT
                                ? new JointSchwarz<>((Subspaces<V>) space)
                                : new ConjugateSchwarz<>(space);
        };
    }

    private static Lottery lottery(Space<?> space, Options options) {
        return new Lottery(
                space.weights(),
                Objects.requireNonNull(options.sampling()),
                Objects.requireNonNull(options.batch()),
                Objects.requireNonNull(options.seed()));
    }

    private static <V> Method<V, ?> asynchronous(Space<V> space, Options options) {
        Delays.Rule rule = new Delays.Rule(
                Objects.requireNonNull(options.step()),
                Objects.requireNonNull(options.shrink()),
                space.safeStep(),
                Objects.requireNonNull(options.maxDelay()));
        if (options.seed() != null) {
            return new DelayedSchwarz<>(space, rule, options.seed());
        }
        if (space.groups().isEmpty()) {
            throw new InputException(
                    "--method asynchronous cannot run without a barrier here: under fit and on the resident engine, every correction needs all partitions. Give --simulate-delays, or for other commands than fit --engine broadcast.");
        }
        return new AsynchronousSchwarz<>(space, rule);
    }
}
