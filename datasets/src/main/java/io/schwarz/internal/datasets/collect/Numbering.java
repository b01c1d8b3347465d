package io.schwarz.internal.datasets.collect;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Numbers distinct keys 0, 1, 2, ... in the order in which they first appear. A hash table with open addressing. */
public final class Numbering {
    private long[] keys;
    private int[] table; // a key's number plus one, or 0 for an empty slot
    private int size;

    public Numbering() {
        this(0);
    }

    /** Allocates for the expected number of keys. */
    public Numbering(int expected) {
        keys = new long[2 * Integer.highestOneBit(Math.max(8, expected))];
        table = new int[2 * keys.length];
    }

    /** The key's number, which is new if the key is. */
    public int add(long key) {
        int slot = slot(key);
        if (table[slot] != 0) {
            return table[slot] - 1;
        }
        keys[size] = key;
        table[slot] = ++size;
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            table = new int[4 * size];
            for (int i = 0; i < size; i++) {
                table[slot(keys[i])] = i + 1;
            }
        }
        return size - 1;
    }

    /**
     * Numbers values that are too long to be keys, by their hashes. After a collision, the next key is tried.
     *
     * @param isSame whether the value that has a number already equals the one that is being added
     */
    public int add(long hash, IntPredicate isSame) {
        int known = size;
        long key = hash;
        int number = add(key);
        while (number < known && !isSame.test(number)) {
            number = add(++key);
        }
        return number;
    }

    /** Extends the hash of a sequence by one value. Two sequences may collide, though very rarely. */
    public static long hash(long before, long value) {
        return (before + value) * 0x2545F4914F6CDD1DL + 1;
    }

    /** The key's number, or -1. */
    public int find(long key) {
        return table[slot(key)] - 1;
    }

    public long key(int number) {
        return keys[number];
    }

    public int size() {
        return size;
    }

    /** The keys by their numbers. */
    public long[] keys() {
        return Arrays.copyOf(keys, size);
    }

    /** The keys by their numbers, where all are ints. */
    public int[] intKeys() {
        int[] result = new int[size];
        for (int i = 0; i < size; i++) {
            result[i] = (int) keys[i];
        }
        return result;
    }

    private int slot(long key) {
        int mask = table.length - 1;
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
        while (table[slot] != 0 && keys[table[slot] - 1] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
