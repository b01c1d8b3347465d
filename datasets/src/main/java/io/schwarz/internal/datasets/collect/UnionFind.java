package io.schwarz.internal.datasets.collect;

import java.util.stream.IntStream;

/** Disjoint sets of the numbers below a size. A set is named by its smallest member. */
public final class UnionFind {
    private final int[] parent;

    public UnionFind(int size) {
        parent = IntStream.range(0, size).toArray();
    }

    public int find(int member) {
        int i = member;
        while (parent[i] != i) {
            parent[i] = parent[parent[i]];
            i = parent[i];
        }
        return i;
    }

    public void join(int first, int second) {
        int a = find(first);
        int b = find(second);
        parent[Math.max(a, b)] = Math.min(a, b);
    }
}
