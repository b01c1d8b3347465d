package io.schwarz.internal.datasets.collect;

import java.io.Serializable;
import java.util.Arrays;

/** Lists of ints in one array: list k is {@code items[start[k]]} up to {@code items[start[k + 1]]}. */
public record Buckets(int[] start, int[] items) implements Serializable {
    /**
     * Groups indices by a counting sort: {@code i / width} goes into bucket {@code keys[i]}. Negative keys are left
     * out.
     */
    public static Buckets invert(int[] keys, int width, int buckets) {
        int[] start = new int[buckets + 1];
        for (int key : keys) {
            if (key >= 0) {
                start[key + 1]++;
            }
        }
        accumulate(start);
        int[] next = Arrays.copyOf(start, buckets);
        int[] items = new int[start[buckets]];
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] >= 0) {
                items[next[keys[i]]++] = i / width;
            }
        }
        return new Buckets(start, items);
    }

    /** Turns counts into their running totals. */
    public static void accumulate(int[] counts) {
        for (int i = 1; i < counts.length; i++) {
            counts[i] += counts[i - 1];
        }
    }

    public int count() {
        return start.length - 1;
    }

    public int[] get(int bucket) {
        return Arrays.copyOfRange(items, start[bucket], start[bucket + 1]);
    }
}
