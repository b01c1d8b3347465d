package io.schwarz.internal.solvers.models.flow;

import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * A unit in which some numbers are whole. It is a power of ten if they were written with few decimals, and otherwise a power of two that is too small to matter.
 *
 * @param perUnit how many grains make 1
 * @param exact whether the numbers are whole multiples of it
 */
record Grain(double perUnit, boolean exact) {
    private static final int MOST_DECIMALS = 9;

    /** No grain is finer than {@code finest}. */
    static Grain of(Supplier<DoubleStream> numbers, double finest) {
        for (int decimals = 0; decimals <= MOST_DECIMALS && finest * Math.pow(10, decimals) <= 1; decimals++) {
            double factor = Math.pow(10, decimals);
            if (numbers.get().allMatch(number -> Math.rint(number * factor) / factor == number)) {
                return new Grain(factor, true);
            }
        }
        return new Grain(Math.scalb(1.0, -Math.getExponent(finest) - 1), false);
    }

    /** How many whole grains fit into an amount. */
    long within(double amount) {
        return (long) (exact ? Math.rint(amount * perUnit) : amount * perUnit);
    }
}
