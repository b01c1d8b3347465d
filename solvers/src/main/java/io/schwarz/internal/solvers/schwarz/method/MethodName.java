package io.schwarz.internal.solvers.schwarz.method;

import java.util.Locale;
import java.util.function.BiFunction;

/** The methods by name. Each line says how a method reads its settings. */
public enum MethodName {
    AUTO(ConjugateSchwarz.Settings::of), // unless the model advises another
    PLAIN(AdditiveSchwarz.Settings::fixed),
    MOMENTUM(AcceleratedSchwarz.Settings::fixed),
    BACKTRACKING(AdditiveSchwarz.Settings::backtracking),
    UNIFIED(AcceleratedSchwarz.Settings::backtracking),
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

    /** Whether it takes a step of its own along a sum of corrections. The others rely on each one to lower the energy. */
    public boolean isAdditive() {
        return this != SUCCESSIVE && this != RANDOMIZED;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
