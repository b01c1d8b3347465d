package io.schwarz.internal.solvers.linear.laplacian;

import java.util.Arrays;

/** The nodes that are left, by their degrees. Each degree has a doubly linked list, so a change takes constant time. */
final class DegreeQueue {
    private static final int END = -1;

    private final int[] degrees;
    private final int[] heads;
    private final int[] next;
    private final int[] previous;
    private int least;

    DegreeQueue(int[] first) {
        degrees = new int[first.length];
        heads = new int[first.length + 1];
        next = new int[first.length];
        previous = new int[first.length];
        Arrays.fill(heads, END);
        for (int node = first.length - 1; node >= 0; node--) {
            link(node, first[node]);
        }
    }

    /** Removes and returns a node of least degree. */
    int take() {
        while (heads[least] == END) {
            least++;
        }
        int node = heads[least];
        unlink(node);
        return node;
    }

    void update(int node, int degree) {
        unlink(node);
        link(node, degree);
    }

    /** Parallel edges can take a degree beyond the number of nodes. Those share the last list. */
    private void link(int node, int degree) {
        int list = Math.min(degree, degrees.length);
        degrees[node] = list;
        previous[node] = END;
        next[node] = heads[list];
        if (heads[list] != END) {
            previous[heads[list]] = node;
        }
        heads[list] = node;
        least = Math.min(least, list);
    }

    private void unlink(int node) {
        if (previous[node] == END) {
            heads[degrees[node]] = next[node];
        } else {
            next[previous[node]] = next[node];
        }
        if (next[node] != END) {
            previous[next[node]] = previous[node];
        }
    }
}
