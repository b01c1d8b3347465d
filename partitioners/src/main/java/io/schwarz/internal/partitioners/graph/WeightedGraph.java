package io.schwarz.internal.partitioners.graph;

import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;

/** A graph whose vertices and edges each stand for several of a finer graph. */
record WeightedGraph(int[] start, int[] neighbours, int[] edgeWeights, int[] vertexWeights) {
    /** A coarser graph, and the vertex in it of each finer vertex. */
    record Contraction(WeightedGraph coarse, int[] coarseVertex) {
        int[] pullBack(int[] coarseLabels) {
            int[] labels = new int[coarseVertex.length];
            for (int v = 0; v < labels.length; v++) {
                labels[v] = coarseLabels[coarseVertex[v]];
            }
            return labels;
        }

        boolean shrinks() {
            return coarse.size() < 0.9 * coarseVertex.length;
        }
    }

    static WeightedGraph of(Graph graph) {
        int[] edgeWeights = new int[graph.neighbours().length];
        int[] vertexWeights = new int[graph.size()];
        Arrays.fill(edgeWeights, 1);
        Arrays.fill(vertexWeights, 1);
        return new WeightedGraph(graph.start(), graph.neighbours(), edgeWeights, vertexWeights);
    }

    int size() {
        return vertexWeights.length;
    }

    int totalWeight() {
        int total = 0;
        for (int weight : vertexWeights) {
            total += weight;
        }
        return total;
    }

    /**
     * Heavy-edge matching: merges each vertex with the unmatched neighbour whose edge is heaviest relative to the
     * neighbour's weight.
     */
    Contraction contract(int maxVertexWeight) {
        int[] coarseVertex = new int[size()];
        Arrays.fill(coarseVertex, -1);
        int[] pairs = new int[2 * size()];
        int count = 0;
        for (int v = 0; v < size(); v++) {
            if (coarseVertex[v] >= 0) {
                continue;
            }
            int mate = v;
            long mateEdge = 0;
            for (int e = start[v]; e < start[v + 1]; e++) {
                int w = neighbours[e];
                if (coarseVertex[w] < 0
                        && vertexWeights[v] + vertexWeights[w] <= maxVertexWeight
                        && (long) edgeWeights[e] * vertexWeights[mate] > mateEdge * vertexWeights[w]) {
                    mate = w;
                    mateEdge = edgeWeights[e];
                }
            }
            pairs[2 * count] = v;
            pairs[2 * count + 1] = mate;
            coarseVertex[v] = count;
            coarseVertex[mate] = count++;
        }
        return new Contraction(merge(pairs, count, coarseVertex), coarseVertex);
    }

    private WeightedGraph merge(int[] pairs, int count, int[] coarseVertex) {
        WeightedGraph coarse = withRoom(count, start[size()]);
        int[] slot = new int[count]; // one past where the edge to a vertex was last stored
        int edges = 0;
        for (int c = 0; c < count; c++) {
            int members = pairs[2 * c] == pairs[2 * c + 1] ? 1 : 2;
            for (int m = 0; m < members; m++) {
                int v = pairs[2 * c + m];
                coarse.vertexWeights[c] += vertexWeights[v];
                for (int e = start[v]; e < start[v + 1]; e++) {
                    int target = coarseVertex[neighbours[e]];
                    if (target != c) {
                        if (slot[target] <= coarse.start[c]) {
                            coarse.neighbours[edges] = target;
                            slot[target] = ++edges;
                        }
                        coarse.edgeWeights[slot[target] - 1] += edgeWeights[e];
                    }
                }
            }
            coarse.start[c + 1] = edges;
        }
        return coarse;
    }

    /** The vertices that have a label, in rising order. */
    static int[] select(int[] labels, int label) {
        IntList selected = new IntList();
        for (int v = 0; v < labels.length; v++) {
            if (labels[v] == label) {
                selected.add(v);
            }
        }
        return selected.toArray();
    }

    /** The subgraph induced by some vertices, numbered as they are listed. */
    WeightedGraph induced(int[] vertices) {
        int[] index = new int[size()];
        int room = 0;
        for (int i = 0; i < vertices.length; i++) {
            index[vertices[i]] = i + 1;
            room += start[vertices[i] + 1] - start[vertices[i]];
        }
        WeightedGraph part = withRoom(vertices.length, room);
        int edges = 0;
        for (int i = 0; i < vertices.length; i++) {
            for (int e = start[vertices[i]]; e < start[vertices[i] + 1]; e++) {
                if (index[neighbours[e]] > 0) {
                    part.neighbours[edges] = index[neighbours[e]] - 1;
                    part.edgeWeights[edges++] = edgeWeights[e];
                }
            }
            part.start[i + 1] = edges;
            part.vertexWeights[i] = vertexWeights[vertices[i]];
        }
        return part;
    }

    private static WeightedGraph withRoom(int vertices, int edges) {
        return new WeightedGraph(new int[vertices + 1], new int[edges], new int[edges], new int[vertices]);
    }
}
