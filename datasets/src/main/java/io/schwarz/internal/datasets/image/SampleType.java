package io.schwarz.internal.datasets.image;

import java.nio.ByteBuffer;

/** How one sample is stored. */
public enum SampleType {
    U8(1, 0, 255),
    U16(2, 0, 65_535),
    I8(1, -128, 127),
    I16(2, -32_768, 32_767),
    F32(4, 0, 1),
    F64(8, 0, 1);

    final int bytes;
    final int least;

    /** The value that stands for 1. */
    final int full;

    SampleType(int bytes, int least, int full) {
        this.bytes = bytes;
        this.least = least;
        this.full = full;
    }

    public boolean isFloat() {
        return this == F32 || this == F64;
    }

    double get(ByteBuffer samples, int index) {
        return switch (this) {
            case U8 -> samples.get(index) & 0xff;
            case U16 -> samples.getShort(2 * index) & 0xffff;
            case I8 -> samples.get(index);
            case I16 -> samples.getShort(2 * index);
            case F32 -> samples.getFloat(4 * index);
            case F64 -> samples.getDouble(8 * index);
        };
    }

    /** An integer must be whole and within its range already. */
    void put(ByteBuffer samples, int index, double value) {
        switch (this) {
            case U8, I8 -> samples.put(index, (byte) (int) value);
            case U16, I16 -> samples.putShort(2 * index, (short) (int) value);
            case F32 -> samples.putFloat(4 * index, (float) value);
            case F64 -> samples.putDouble(8 * index, value);
        }
    }
}
