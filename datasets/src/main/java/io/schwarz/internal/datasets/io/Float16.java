package io.schwarz.internal.datasets.io;

/** IEEE half-precision numbers: a sign, 5 bits of exponent and 10 of fraction. */
public final class Float16 {
    private Float16() {}

    /** Infinities become NaN. The bits are shifted into a float's layout, and 2^112 corrects the exponent's bias. */
    public static float toFloat(short bits) {
        float size = (bits & 0x7c00) == 0x7c00 ? Float.NaN : Float.intBitsToFloat((bits & 0x7fff) << 13) * 0x1p112f;
        return bits < 0 ? -size : size;
    }
}
