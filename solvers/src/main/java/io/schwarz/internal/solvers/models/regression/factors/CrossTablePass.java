package io.schwarz.internal.solvers.models.regression.factors;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.rows.SparseRow;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.objective.ObjectivePass;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sums a partition's {@link CrossTables} beside its objective. It collects a few million entries at a time, and then forms one row of the
 * tables after another from the rows that have its feature, as Gustavson's product of sparse matrices does.
 */
final class CrossTablePass extends ObjectivePass {
    private static final int CHUNK = 1 << 22;
    private static final int AHEAD = 64;

    private final int[] features;
    private final int size;
    private final int count;
    private final SparseRow entries = new SparseRow();

    // The rows that have been collected, with the intercept's entry, and each one's factor in every table.
    private final IntList start = new IntList();
    private final IntList columns = new IntList();
    private final DoubleList values = new DoubleList();
    private final DoubleList factors = new DoubleList();

    private final List<ArrayList<SparseRows>> done = new ArrayList<>();

    /** It only keeps the compiler from removing the reads that fetch rows into the cache. */
    double fetched;

    /** For a partition of these features, in a model of this size with its intercept. */
    CrossTablePass(Family family, int[] features, int size) {
        super(family, new double[0], new double[0], null);
        this.features = features;
        this.size = size;
        count = CrossTables.count(outputs);
        start.add(0);
    }

    static ArrayList<SparseRows> sum(List<ArrayList<SparseRows>> parts) {
        return IntStream.range(0, parts.get(0).size())
                .mapToObj(k ->
                        SparseGram.sum(parts.stream().map(part -> part.get(k)).toList()))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    @Override
    protected void process(DesignMatrix x) {
        super.process(x);
        for (int i = 0; i < x.size; i++) {
            entries.read(x.block, x.rows[i]);
            for (int e = 0; e < entries.length; e++) {
                columns.add(features[entries.columns[e]]);
                values.add(entries.values[e]);
            }
            columns.add(size - 1);
            values.add(1);
            start.add(columns.size());
            if (outputs == 1) {
                factors.add(weights[i] * batch.curvatures[i]);
            }
            for (int k = 1; k < outputs; k++) {
                for (int l = 0; l < k; l++) {
                    factors.add(weights[i] * probability(i, k) * probability(i, l));
                }
            }
        }
        if (columns.size() + factors.size() >= CHUNK) {
            flush();
        }
    }

    private double probability(int i, int k) {
        return (k == batch.responses[i] ? 1 : 0) - batch.residuals[i * outputs + k];
    }

    /** The tables, once the pass is over. */
    ArrayList<SparseRows> tables() {
        if (done.isEmpty() || start.size() > 1) {
            flush();
        }
        return done.get(0);
    }

    private void flush() {
        done.add(new Product(new SparseRows(start.toArray(), columns.toArray(), values.toArray()), factors.toArray())
                .tables());
        ArrayList<SparseRows> total = sum(done);
        done.clear();
        done.add(total);
        start.truncate(1);
        columns.truncate(0);
        values.truncate(0);
        factors.truncate(0);
    }

    /** The lower triangles of X' diag(factors) X. */
    private final class Product {
        private final SparseRows rows;
        private final SparseRows transposed;
        private final double[] own;
        private final double[] row = new double[size * count];
        private final int[] seenIn = new int[size];
        private final IntList places = new IntList();

        Product(SparseRows rows, double[] own) {
            this.rows = rows;
            this.own = own;
            transposed = rows.transposed(size);
        }

        ArrayList<SparseRows> tables() {
            int[] ends = new int[size + 1];
            List<DoubleList> sums =
                    Stream.generate(DoubleList::new).limit(count).toList();
            for (int j = 0; j < size; j++) {
                seenIn[j] = j + 1;
                places.add(j);
                for (int first = transposed.start()[j], end = transposed.start()[j + 1]; first < end; first += AHEAD) {
                    fetch(first, Math.min(end, first + AHEAD));
                    for (int t = first; t < Math.min(end, first + AHEAD); t++) {
                        add(j, transposed.columns()[t], transposed.values()[t]);
                    }
                }
                ends[j + 1] = places.size();
                for (int k = 0; k < count; k++) {
                    DoubleList table = sums.get(k);
                    for (int e = ends[j]; e < ends[j + 1]; e++) {
                        table.add(row[places.get(e) * count + k]);
                        row[places.get(e) * count + k] = 0;
                    }
                }
            }
            int[] pattern = places.toArray();
            return sums.stream()
                    .map(table -> new SparseRows(ends, pattern, table.toArray()))
                    .collect(Collectors.toCollection(ArrayList::new));
        }

        /** Reads some rows in a loop without branches, so that their cache misses overlap. */
        private void fetch(int from, int to) {
            double sum = 0;
            for (int t = from; t < to; t++) {
                int source = transposed.columns()[t];
                int first = rows.start()[source];
                int last = rows.start()[source + 1] - 1;
                sum += rows.columns()[first]
                        + rows.values()[first]
                        + rows.columns()[last]
                        + rows.values()[last]
                        + own[source * count];
            }
            fetched += sum;
        }

        /** Adds the share of one of the rows that have feature j, where it has this value. */
        private void add(int j, int source, double value) {
            for (int e = rows.start()[source], end = rows.start()[source + 1]; e < end; e++) {
                int column = rows.columns()[e];
                if (column <= j) {
                    if (seenIn[column] != j + 1) {
                        seenIn[column] = j + 1;
                        places.add(column);
                    }
                    DesignMatrix.addScaled(value * rows.values()[e], own, source * count, row, column * count, count);
                }
            }
        }
    }
}
