package io.schwarz.internal.datasets.collect;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;

/** A growing array of ints. */
public final class IntList implements Serializable {
    private static final long serialVersionUID = 1;

    private int[] values;
    private int size;

    public IntList() {
        this(0);
    }

    public IntList(int capacity) {
        values = new int[Math.max(16, capacity)];
    }

    public void add(int value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, Math.addExact(size, size / 2));
        }
        values[size++] = value;
    }

    public void addAll(int[] more) {
        for (int value : more) {
            add(value);
        }
    }

    public int get(int index) {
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

    public int[] toArray() {
        return Arrays.copyOf(values, size);
    }

    public void truncate(int length) {
        size = length;
    }
}
