package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.solvers.linear.laplacian.ApproximateCholesky;
import io.schwarz.internal.solvers.linear.laplacian.CliqueSampler;
import io.schwarz.internal.solvers.linear.laplacian.Multigraph;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A partition's share of the preconditioner. Its interface is its nodes with an edge to another partition. Approximate Cholesky eliminates
 * all the others, and leaves a sparse Laplacian on the interface, which is its Schur complement S:
 *
 * <pre>{@code
 * y = L^-1 r,   z_interface = (B + P C^-1 P') y_interface,   z = L^-T D^-1 y elsewhere
 * }</pre>
 *
 * C = P'SP is the coarse matrix, whose unknowns are aggregates of the interface. B goes on with the elimination inside the partition, as if
 * the other partitions were 0. If each aggregate is a single node, B is left out, and this is approximate Cholesky of the whole matrix.
 *
 * <p>For a matrix that is no Laplacian, it factorises the Laplacian of the negative entries, with the same row sums as far as they are positive.
 *
 * @param border the nodes of the interface
 * @param onBorder the factor of B, or null
 * @param inversePivots the diagonal of the inverse of D for both factors, and 0 at nodes that neither has
 * @param aggregates the aggregate of each node of the interface
 */
record Substructure(
        SystemPart part,
        ApproximateCholesky interior,
        int[] border,
        @Nullable ApproximateCholesky onBorder,
        double[] inversePivots,
        int[] aggregates,
        int coarseSize)
        implements Serializable {
    /**
     * A partition whose interior has been eliminated, and whose aggregates are not yet chosen.
     *
     * @param fixed 1 for each own node and ghost that is fixed
     */
    record Eliminated(
            SystemPart part,
            long[] fixed,
            ApproximateCholesky interior,
            int[] border,
            ApproximateCholesky onBorder,
            InterfaceGraph schur)
            implements Serializable {
        static Eliminated of(SystemPart part, long[] fixed, int seed) {
            SparseRows rows = part.graph().rows();
            double[] ground = new double[part.size()];
            IntList inside = new IntList(part.size());
            IntList border = new IntList();
            DoubleList cuts = new DoubleList();
            for (int i = 0; i < part.size(); i++) {
                double sum = part.excess()[i];
                double cut = 0;
                for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                    int j = rows.columns()[e];
                    sum -= fixed[j] == 0 ? 0 : rows.values()[e];
                    cut += j >= part.size() && fixed[j] == 0 ? Math.max(0, -rows.values()[e]) : 0;
                }
                ground[i] = Math.max(0, sum);
                if (fixed[i] == 0) {
                    (cut > 0 ? border : inside).add(i);
                    if (cut > 0) {
                        cuts.add(cut);
                    }
                }
            }
            Multigraph graph = new Multigraph(receiver -> forEachFreeEdge(rows, fixed, receiver), ground);
            ApproximateCholesky interior = new ApproximateCholesky(graph, inside.toArray(), seed);
            int[] nodes = border.toArray();
            InterfaceGraph schur = InterfaceGraph.of(graph, nodes, cuts.toArray());
            IntStream.range(0, nodes.length).forEach(k -> graph.ground(nodes[k], cuts.get(k)));
            return new Eliminated(part, fixed, interior, nodes, new ApproximateCholesky(graph, nodes, ~seed), schur);
        }

        private static void forEachFreeEdge(SparseRows rows, long[] fixed, CliqueSampler.Edges receiver) {
            for (int i = 0; i < rows.rows(); i++) {
                for (int e = rows.start()[i]; e < rows.start()[i + 1] && fixed[i] == 0; e++) {
                    int j = rows.columns()[e];
                    if (j < i && fixed[j] == 0 && rows.values()[e] < 0) {
                        receiver.add(i, j, -rows.values()[e]);
                    }
                }
            }
        }

        /**
         * Its rows of C: each aggregate's edges to those of lower numbers, and its edge to the ground on the diagonal.
         *
         * @param numbers the number in C of the aggregate of each own node and ghost of the interface
         */
        SparseRows coarseRows(long[] numbers, int first, int count) {
            SparseRows rows = part.graph().rows();
            SparseRows inner = schur.weights();
            Triplets entries = new Triplets();
            for (int k = 0; k < border.length; k++) {
                int own = (int) numbers[border[k]];
                entries.add(own - first, own, schur.ground()[k]);
                for (int e = inner.start()[k]; e < inner.start()[k + 1]; e++) {
                    if (numbers[border[inner.columns()[e]]] < own) {
                        entries.add(own - first, (int) numbers[border[inner.columns()[e]]], inner.values()[e]);
                    }
                }
                for (int e = rows.start()[border[k]]; e < rows.start()[border[k] + 1]; e++) {
                    int j = rows.columns()[e];
                    if (j >= part.size() && fixed[j] == 0 && rows.values()[e] < 0 && numbers[j] < own) {
                        entries.add(own - first, (int) numbers[j], -rows.values()[e]);
                    }
                }
            }
            return entries.toRows(count).withoutZeros();
        }

        /** If C is the whole Schur complement, B is not needed. */
        Substructure with(int[] aggregates, boolean whole) {
            double[] inversePivots = new double[part.size()];
            interior.inversePivots(inversePivots);
            if (!whole) {
                onBorder.inversePivots(inversePivots);
            }
            return new Substructure(
                    part,
                    interior,
                    border,
                    whole ? null : onBorder,
                    inversePivots,
                    aggregates,
                    InterfaceGraph.count(aggregates));
        }
    }

    Substructure withRhs(double[] rhs) {
        return new Substructure(part.withRhs(rhs), interior, border, onBorder, inversePivots, aggregates, coarseSize);
    }

    /** Overwrites r with y, and returns its share of the coarse right side. */
    double[] forward(double[] r) {
        interior.forward(r);
        double[] coarse = new double[coarseSize];
        for (int k = 0; k < border.length; k++) {
            coarse[aggregates[k]] += r[border[k]];
        }
        if (onBorder != null) {
            onBorder.forward(r);
        }
        return coarse;
    }

    /** Returns z, given y and its share of the coarse solution. It is 0 at the fixed nodes. */
    double[] backward(double[] y, double[] coarse) {
        double[] z = new double[y.length];
        if (onBorder != null) {
            onBorder.backward(y, z);
        }
        for (int k = 0; k < border.length; k++) {
            z[border[k]] += coarse[aggregates[k]];
        }
        interior.backward(y, z);
        return z;
    }
}
