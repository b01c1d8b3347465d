package io.schwarz.internal.solvers.driver;

import java.util.List;
import java.util.Locale;

/** The methods by name, with the options that tune each. */
public enum MethodName {
    AUTO,
    PLAIN("step"),
    MOMENTUM("step"),
    BACKTRACKING("step", "shrink"),
    UNIFIED("step", "shrink"),
    SUCCESSIVE,
    CONJUGATE("coarse", "memory"),
    RANDOMIZED("seed", "sampling", "batch"),
    ASYNCHRONOUS("step", "shrink", "max-delay", "simulate-delays"),
    PEACEMAN_RACHFORD("seed", "sampling", "batch");

    private final List<String> tunedBy;

    MethodName(String... tunedBy) {
        this.tunedBy = List.of(tunedBy);
    }

    boolean reads(String option) {
        return tunedBy.contains(option);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether it takes a step of its own along a sum of corrections. The others rely on each one to lower the energy. */
    boolean isAdditive() {
        return this != SUCCESSIVE && this != RANDOMIZED;
    }
}
