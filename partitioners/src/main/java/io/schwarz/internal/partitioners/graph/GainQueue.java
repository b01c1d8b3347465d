package io.schwarz.internal.partitioners.graph;

import java.util.Arrays;

/** A binary heap of vertices with the greatest gain on top. Outdated entries stay in it: the caller skips them. */
final class GainQueue {
    private long[] heap = new long[32];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void clear() {
        size = 0;
    }

    int topVertex() {
        return (int) heap[0];
    }

    int topGain() {
        return (int) (heap[0] >> 32);
    }

    void push(int vertex, int gain) {
        if (size == heap.length) {
            heap = Arrays.copyOf(heap, 2 * size);
        }
        long entry = (long) gain << 32 | vertex;
        int at = size++;
        while (at > 0 && heap[(at - 1) / 2] < entry) {
            heap[at] = heap[(at - 1) / 2];
            at = (at - 1) / 2;
        }
        heap[at] = entry;
    }

    void pop() {
        long entry = heap[--size];
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            if (child + 1 < size && heap[child + 1] > heap[child]) {
                child++;
            }
            if (heap[child] <= entry) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = entry;
    }
}
