package io.schwarz.internal.datasets.io;

/** Numbers of half precision: a sign, 5 bits of exponent and 10 of fraction. */
public final class Halves {
    private Halves() {}

    /** NaN where it is not finite. Its bits, moved into a float's places, lack only the difference of the biases. */
    public static float toFloat(short bits) {
        float size = (bits & 0x7c00) == 0x7c00 ? Float.NaN : Float.intBitsToFloat((bits & 0x7fff) << 13) * 0x1p112f;
        return bits < 0 ? -size : size;
    }
}
