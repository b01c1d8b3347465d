package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.graph.GraphPart;
import io.schwarz.internal.solvers.linear.laplacian.ApproximateCholesky;
import io.schwarz.internal.solvers.linear.laplacian.Multigraph;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Builds the {@link Substructure}s in tasks, and the factor of their coarse matrix on the driver. That matrix has a bounded size. */
final class TwoLevels {
    /** The most numbers in the coarse right sides, which come to the driver in every iteration. */
    private static final int COARSE_NUMBERS = 40_000;

    private static final int COARSE_ENTRIES = 400_000;

    /** Many right sides still get this many coarse unknowns. */
    private static final int LEAST_COARSE = 8_000;

    final Parts<Substructure> parts;

    /** Each partition's first coarse unknown, and lastly their number. */
    private int[] firsts;

    private final boolean whole;
    private final ApproximateCholesky factor;

    TwoLevels(Workers workers, Parts<SystemPart> system, int columns) {
        Parts<long[]> fixed = GraphPart.withGhosts(system.map(SystemPart::graph), system.map(part -> {
            long[] flags = new long[part.size()];
            part.fixed().stream().forEach(i -> flags[i] = 1);
            return flags;
        }));
        Parts<Substructure.Eliminated> eliminated = workers.hold(system.<long[], Substructure.Eliminated>zip(
                List.of(fixed), (partition, part, flags) -> Substructure.Eliminated.of(part, flags.get(0), partition)));
        long border = eliminated.collect(own -> own.border().length).stream()
                .mapToLong(size -> size)
                .sum();
        double share = Math.min(1, Math.max(LEAST_COARSE, COARSE_NUMBERS / columns) / Math.max(1.0, border));
        while (true) {
            double kept = share;
            Parts<int[]> aggregates = workers.hold(eliminated.indexed((partition, own) ->
                    own.schur().aggregates((int) Math.ceil(kept * own.border().length))));
            firsts = IntStream.concat(
                            IntStream.of(0),
                            aggregates.collect(InterfaceGraph::count).stream().mapToInt(count -> count))
                    .toArray();
            Buckets.accumulate(firsts);
            Parts<SparseRows> rows = workers.hold(coarseRows(eliminated, aggregates, firsts));
            long entries = rows.collect(own -> own.values().length).stream()
                    .mapToLong(count -> count)
                    .sum();
            if (entries <= COARSE_ENTRIES || size() <= 2 * system.count()) {
                boolean exact = share == 1;
                whole = exact;
                parts = workers.hold(eliminated.with(aggregates, (own, labels) -> own.with(labels, exact)));
                factor = factorised(SparseRows.stacked(
                        parts.with(rows, (own, coarse) -> coarse).collect(coarse -> coarse)));
                return;
            }
            share *= Math.min(0.5, Math.pow((double) COARSE_ENTRIES / entries, 2));
        }
    }

    /** The same factors with another right side. */
    TwoLevels(TwoLevels factors, Parts<double[]> rhs) {
        parts = factors.parts.with(rhs, Substructure::withRhs);
        firsts = factors.firsts;
        whole = factors.whole;
        factor = factors.factor;
    }

    private static Parts<SparseRows> coarseRows(
            Parts<Substructure.Eliminated> eliminated, Parts<int[]> aggregates, int[] firsts) {
        Parts<long[]> numbers = eliminated.<int[], long[]>zip(List.of(aggregates), (partition, own, labels) -> {
            long[] all = new long[own.part().size()];
            IntStream.range(0, own.border().length)
                    .forEach(k -> all[own.border()[k]] = (long) firsts[partition] + labels.get(0)[k]);
            return all;
        });
        return eliminated.zip(
                List.of(GraphPart.withGhosts(eliminated.map(own -> own.part().graph()), numbers)),
                (partition, own, all) ->
                        own.coarseRows(all.get(0), firsts[partition], firsts[partition + 1] - firsts[partition]));
    }

    private static ApproximateCholesky factorised(SparseRows coarse) {
        Multigraph graph = new Multigraph(
                receiver -> {
                    for (int i = 0; i < coarse.rows(); i++) {
                        for (int e = coarse.start()[i]; e < coarse.start()[i + 1]; e++) {
                            if (coarse.columns()[e] != i) {
                                receiver.add(i, coarse.columns()[e], coarse.values()[e]);
                            }
                        }
                    }
                },
                coarse.diagonal());
        return new ApproximateCholesky(graph, IntStream.range(0, coarse.rows()).toArray(), Long.MAX_VALUE);
    }

    /** Whether the coarse matrix is the whole Schur complement. */
    boolean isWhole() {
        return whole;
    }

    int size() {
        return firsts[firsts.length - 1];
    }

    double[] solve(double[] rhs) {
        double[] solution = new double[rhs.length];
        factor.apply(rhs, solution);
        return solution;
    }

    /** A partition's share of a coarse vector. */
    double[] share(double[] coarse, int partition) {
        return Arrays.copyOfRange(coarse, firsts[partition], firsts[partition + 1]);
    }

    /** The coarse vector whose shares these are. */
    double[] joined(List<double[]> shares) {
        double[] coarse = new double[size()];
        IntStream.range(0, shares.size())
                .forEach(p -> System.arraycopy(shares.get(p), 0, coarse, firsts[p], shares.get(p).length));
        return coarse;
    }
}
