package io.schwarz.internal.solvers.models.regression.inference;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.GramPass;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.RowPass;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The sum of s s' over clusters, where s is the sum of w r x over a cluster's rows. Each partition sums its own share of each
 * cluster, and a shuffle brings the shares together. The sums are kept as sparse rows whose last column is the intercept's.
 *
 * @param gram the lower triangle on the given features and the intercept, row by row
 */
record ClusterScores(double[] gram, long clusters) {
    /** Two rows are in one cluster if they agree in all of these tags. */
    static ClusterScores of(TrainingRows rows, double[] b, int[] features, int... tags) {
        Family family = rows.family();
        int width = rows.moments().width();
        int count = rows.engine().partitions();
        GramMatrices grams = new GramMatrices(
                IntStream.concat(Arrays.stream(features), IntStream.of(width)).toArray(), GramMatrices.Kind.SHARED, 1);
        RowEngine shares =
                rows.engine().copy(new double[][] {b}, (own, sent) -> ownShares(own, family, sent[0], tags, width));
        shares.regroup(count, own -> byCluster(own, count), blocks -> {
            Summing clusters = new Summing(width + 1);
            blocks.forEach(block ->
                    IntStream.range(0, block.rows()).forEach(row -> clusters.note(block, row, block.tag(row, 0), 1)));
            return clusters.rows(IntStream.rangeClosed(0, width).toArray(), false);
        });
        try {
            return new ClusterScores(
                    GramPass.sum(shares, family, grams, GramPass.Factor.ONE, List.of()),
                    shares.rows().collect(RowPartition::rows).stream()
                            .mapToLong(some -> some)
                            .sum());
        } finally {
            shares.release();
        }
    }

    private static RowPartition ownShares(RowPartition rows, Family family, double[] b, int[] tags, int width) {
        Summing clusters = new Summing(width + 1);
        new RowPass(family, 0) {
            @Override
            protected void process(DesignMatrix x) {
                family.evaluate(batch);
                for (int i = 0; i < x.size; i++) {
                    long key = 0;
                    for (int tag : tags) {
                        key = Numbering.hash(key, x.block.tag(x.rows[i], tag));
                    }
                    clusters.note(x.block, x.rows[i], key, weights[i] * batch.residuals[i]);
                }
            }
        }.over(rows, List.of(b), 1, false);
        return clusters.rows(rows.features(), true);
    }

    private static Map<Integer, ArrayList<RowBlock>> byCluster(RowPartition shares, int count) {
        Map<Integer, ArrayList<RowBlock>> sent = new HashMap<>();
        for (RowBlock block : shares.blocks()) {
            int[] targets = new int[block.rows()];
            Arrays.setAll(targets, row -> Math.floorMod(block.tag(row, 0) >> 20, count));
            Buckets byTarget = Buckets.invert(targets, 1, count);
            for (int target = 0; target < count; target++) {
                sent.computeIfAbsent(target, none -> new ArrayList<>()).add(block.select(byTarget.get(target)));
            }
        }
        return sent;
    }

    /** Sums multiples of rows by their keys. The rows are first noted, and then read cluster by cluster. */
    private static final class Summing {
        private static final int BLOCK_ENTRIES = 1 << 20;

        private final int width;
        private final Numbering keys = new Numbering();
        private final IntList clusterOfRow = new IntList();
        private final List<RowBlock> blocks = new ArrayList<>();
        private final IntList rows = new IntList();
        private final DoubleList factors = new DoubleList();

        Summing(int width) {
            this.width = width;
        }

        void note(RowBlock block, int row, long key, double factor) {
            clusterOfRow.add(keys.add(key));
            blocks.add(block);
            rows.add(row);
            factors.add(factor);
        }

        /** The sums, each tagged with its key. The noted rows have these features, and may be given a last column of ones. */
        RowPartition rows(int[] features, boolean withOnes) {
            Buckets members = Buckets.invert(clusterOfRow.toArray(), 1, keys.size());
            List<RowBlock> done = new ArrayList<>();
            RowBlockBuilder block = new RowBlockBuilder();
            SparseRow entries = new SparseRow();
            double[] sum = new double[width];
            IntList touched = new IntList();
            int stored = 0;
            for (int cluster = 0; cluster < keys.size(); cluster++) {
                for (int k : members.get(cluster)) {
                    entries.read(blocks.get(k), rows.get(k));
                    for (int e = 0; e < entries.length + (withOnes ? 1 : 0); e++) {
                        int j = e < entries.length ? features[entries.columns[e]] : width - 1;
                        if (sum[j] == 0) {
                            touched.add(j);
                        }
                        sum[j] += factors.get(k) * (e < entries.length ? entries.values[e] : 1);
                    }
                }
                for (int e = 0; e < touched.size(); e++) {
                    block.add(touched.get(e), sum[touched.get(e)]);
                    sum[touched.get(e)] = 0;
                }
                block.addTag(keys.key(cluster));
                block.endRow(0, 1, 0);
                stored += touched.size() + 1;
                touched.truncate(0);
                if (stored >= BLOCK_ENTRIES || cluster == keys.size() - 1) {
                    done.add(block.build(width));
                    block = new RowBlockBuilder();
                    stored = 0;
                }
            }
            return RowPartition.of(done, width);
        }
    }
}
