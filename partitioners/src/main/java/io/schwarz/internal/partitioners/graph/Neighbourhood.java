package io.schwarz.internal.partitioners.graph;

import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;

/** A set of vertices that grows layer by layer. It is reused, at a cost that follows the set and not the graph. */
public final class Neighbourhood {
    private final Graph graph;
    private final int[] index;
    private final IntList members = new IntList();
    private int outermost;

    public Neighbourhood(Graph graph) {
        this.graph = graph;
        this.index = new int[graph.size()];
        Arrays.fill(index, -1);
    }

    /** Becomes the given vertices and all that are within {@code layers} edges of them, nearest first. */
    public void around(int[] vertices, int layers) {
        for (int i = 0; i < members.size(); i++) {
            index[members.get(i)] = -1;
        }
        members.truncate(0);
        outermost = 0;
        for (int vertex : vertices) {
            add(vertex);
        }
        for (int layer = 0; layer < layers && outermost < members.size(); layer++) {
            grow();
        }
    }

    /** Adds one layer. */
    public void grow() {
        int end = members.size();
        for (int i = outermost; i < end; i++) {
            int vertex = members.get(i);
            for (int e = graph.start()[vertex]; e < graph.start()[vertex + 1]; e++) {
                add(graph.neighbours()[e]);
            }
        }
        outermost = end;
    }

    private void add(int vertex) {
        if (index[vertex] < 0) {
            index[vertex] = members.size();
            members.add(vertex);
        }
    }

    public int size() {
        return members.size();
    }

    public int member(int position) {
        return members.get(position);
    }

    /** The vertex's position among the members, or -1. */
    public int position(int vertex) {
        return index[vertex];
    }

    public int[] members() {
        return members.toArray();
    }
}
