package io.schwarz.internal.datasets.collect;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;

/** A growing array of doubles. */
public final class DoubleList implements Serializable {
    private static final long serialVersionUID = 1;

    private double[] values;
    private int size;

    public DoubleList() {
        this(0);
    }

    public DoubleList(int capacity) {
        values = new double[Math.max(16, capacity)];
    }

    public void add(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, Math.addExact(size, size / 2));
        }
        values[size++] = value;
    }

    public double get(int index) {
        return values[index];
    }

    /** The unused capacity is not serialised. */
    private void writeObject(ObjectOutputStream out) throws IOException {
        values = Arrays.copyOf(values, Math.max(2, size));
        out.defaultWriteObject();
    }

    public int size() {
        return size;
    }

    public double[] toArray() {
        return Arrays.copyOf(values, size);
    }

    public void truncate(int length) {
        size = length;
    }
}
