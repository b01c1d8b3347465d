package io.schwarz.internal.solvers.runtime;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An array that is serialised in bulk. Java would convert it entry by entry, several times as slowly. */
public final class Doubles implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int CHUNK = 1 << 12;

    private double[] values;

    public Doubles(double[] values) {
        this.values = values;
    }

    public double[] values() {
        return values;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.writeInt(values.length);
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * CHUNK).order(ByteOrder.LITTLE_ENDIAN);
        for (int from = 0; from < values.length; from += CHUNK) {
            int count = Math.min(CHUNK, values.length - from);
            bytes.asDoubleBuffer().put(values, from, count);
            out.write(bytes.array(), 0, Double.BYTES * count);
        }
    }

    private void readObject(ObjectInputStream in) throws IOException {
        values = new double[in.readInt()];
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * CHUNK).order(ByteOrder.LITTLE_ENDIAN);
        for (int from = 0; from < values.length; from += CHUNK) {
            int count = Math.min(CHUNK, values.length - from);
            in.readFully(bytes.array(), 0, Double.BYTES * count);
            bytes.asDoubleBuffer().get(values, from, count);
        }
    }
}
