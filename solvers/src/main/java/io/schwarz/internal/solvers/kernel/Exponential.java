package io.schwarz.internal.solvers.kernel;

import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * exp(x) = 2^k exp(r) for x &lt;= 0, with |r| &lt;= ln(2) / 2 and a Taylor polynomial. It is accurate to two units in
 * the last place, and never falls below about 1e-304. Unlike the JDK's, it has no branch, and gives the same bits in
 * SIMD.
 */
final class Exponential {
    static final double LEAST = -700;
    static final double LOG2_E = 1.4426950408889634;

    /** ln 2 in two parts, of which the first has so few bits that its multiples are exact. */
    static final double LN2_HIGH = 0x1.62e42feep-1;

    static final double LN2_LOW = 0x1.a39ef35793c76p-33;

    /** Adding it rounds to a whole number k, and leaves k + 1023 in the lowest bits. */
    static final double ROUNDER = 0x1.8p52 + 1023;

    /** 1 / n!, from the highest degree down. */
    static final double[] TAYLOR = IntStream.iterate(13, n -> n >= 0, n -> n - 1)
            .mapToDouble(n -> 1.0 / LongStream.rangeClosed(1, n).reduce(1, (a, b) -> a * b))
            .toArray();

    private Exponential() {}

    static double of(double value) {
        double x = Math.max(value, LEAST);
        double rounded = x * LOG2_E + ROUNDER;
        double k = rounded - ROUNDER;
        double r = x - k * LN2_HIGH - k * LN2_LOW;
        double sum = TAYLOR[0];
        for (int n = 1; n < TAYLOR.length; n++) {
            sum = sum * r + TAYLOR[n];
        }
        return sum * Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << 52);
    }
}
