package io.schwarz.internal.solvers.schwarz.method;

import java.util.Locale;
import java.util.function.BiFunction;

/** The methods by name. Each line says how a method reads its settings. */
public enum MethodName {
    AUTO(ConjugateSchwarz.Settings::of), // unless the model advises another
    PLAIN((tuning, traits) -> new AdditiveSchwarz.Settings(StepRule.Fixed.of(tuning, traits), false)),
    MOMENTUM((tuning, traits) -> new AdditiveSchwarz.Settings(StepRule.Fixed.of(tuning, traits), true)),
    BACKTRACKING((tuning, traits) -> new AdditiveSchwarz.Settings(Backtracking.of(tuning, traits), false)),
    UNIFIED((tuning, traits) -> new AdditiveSchwarz.Settings(Backtracking.of(tuning, traits), true)),
    SUCCESSIVE((tuning, traits) -> SuccessiveSchwarz::new),
    CONJUGATE(ConjugateSchwarz.Settings::of),
    RANDOMIZED(RandomizedSchwarz.Settings::of),
    ASYNCHRONOUS(AsynchronousSchwarz.Settings::of),
    PEACEMAN_RACHFORD(PeacemanRachford.Settings::of);

    private final BiFunction<Tuning, Traits, Scheme> reader;

    MethodName(BiFunction<Tuning, Traits, Scheme> reader) {
        this.reader = reader;
    }

    public Scheme scheme(Tuning tuning, Traits traits) {
        return reader.apply(tuning, traits);
    }

    /** Whether it chooses a step along a sum of corrections. The others rely on each one to lower the energy. */
    public boolean isAdditive() {
        return this != SUCCESSIVE && this != RANDOMIZED;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
