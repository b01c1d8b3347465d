package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.laplacian.CliqueSampler;
import io.schwarz.internal.solvers.models.regression.factors.SparseGram;
import io.schwarz.internal.solvers.models.regression.factors.SparseSum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The partitions' work on S = Z'hPZ, the Schur complement of the groups' effects. See {@link Expansion}. */
final class SchurAssembly {
    /** The size of S is estimated from one of so many of its rows. */
    private static final int SAMPLED = 64;

    /** Beyond so many entries in those rows, S is far too large for the driver. */
    private static final int MOST_SAMPLED = 150_000;

    /** Factors with so few levels together, such as the years, meet nearly every other level. */
    private static final int FEW_LEVELS = 32;

    private final Panel panel;
    private final double[] h;
    private final double[] inversePivots;
    private final double[] ridges;
    private final SparseSum group;
    private final SparseGram matrix;

    /** The first thing that is held is an expansion's. */
    SchurAssembly(Panels.Inputs in, LevelIndex index) {
        panel = in.panel();
        double[][] arrays = in.kept().get(0).arrays();
        h = arrays[Expansion.CURVATURES];
        inversePivots = arrays[Expansion.INVERSE_PIVOTS];
        ridges = arrays[Expansion.RIDGES];
        group = new SparseSum(index.size());
        matrix = new SparseGram(
                index.size(),
                Arrays.stream(index.first())
                        .filter(levels -> levels <= FEW_LEVELS)
                        .max()
                        .orElse(0));
    }

    /** A fixed group whose rows all have one level of a factor takes up that level's effect, and so adds nothing to its row of S. */
    private boolean counts(int g, int[] codes) {
        int from = panel.start()[g];
        boolean varies = ridges[g] > 0;
        for (int row = from + 1, end = panel.start()[g + 1]; row < end && !varies; row++) {
            varies = codes[row] != codes[from];
        }
        return varies;
    }

    private void addToGroup(int g, int[] codes) {
        for (int row = panel.start()[g], end = panel.start()[g + 1]; row < end; row++) {
            group.add(codes[row], h[row]);
        }
    }

    private void addDiagonal() {
        for (int e = 0; e < group.length; e++) {
            matrix.add(group.places[e], group.places[e], group.values[e]);
        }
    }

    /** The lower triangle of S: the factors' cross-tables, less c c' / pivot for each group's sums c of h by level. */
    SparseRows whole() {
        int[][] used = new int[panel.codes().length][];
        for (int g = 0; g < panel.groups(); g++) {
            addWhole(g, used);
        }
        return matrix.lower();
    }

    private void addWhole(int g, int[][] used) {
        int count = 0;
        group.length = 0;
        for (int[] codes : panel.codes()) {
            if (counts(g, codes)) {
                addToGroup(g, codes);
                for (int f = 0; f < count; f++) {
                    for (int row = panel.start()[g], end = panel.start()[g + 1]; row < end; row++) {
                        matrix.add(codes[row], used[f][row], h[row]);
                    }
                }
                used[count++] = codes;
            }
        }
        addDiagonal();
        matrix.addOuter(group.places, group.values, group.length, -inversePivots[g]);
    }

    /** Each factor's own block of S, where each group's clique is replaced by a sample. It has fewer edges than there are rows. */
    SparseRows sampledBlocks(int seed) {
        CliqueSampler sampler = new CliqueSampler(seed);
        for (int[] codes : panel.codes()) {
            for (int g = 0; g < panel.groups(); g++) {
                if (counts(g, codes)) {
                    group.length = 0;
                    addToGroup(g, codes);
                    addDiagonal();
                    group.eliminateBySample(1 / inversePivots[g], sampler, matrix);
                }
            }
        }
        return matrix.lower();
    }

    double[] diagonal() {
        double[] diagonal = new double[group.places.length];
        for (int[] codes : panel.codes()) {
            for (int g = 0; g < panel.groups(); g++) {
                addDiagonal(g, codes, diagonal);
            }
        }
        return diagonal;
    }

    private void addDiagonal(int g, int[] codes, double[] diagonal) {
        group.length = 0;
        addToGroup(g, codes);
        for (int e = 0; e < group.length; e++) {
            diagonal[group.places[e]] += group.values[e] * Math.max(0, 1 - group.values[e] * inversePivots[g]);
        }
    }

    /** S times each of some vectors over so many levels, which stand end to end. */
    static double[] times(Panels.Inputs in, int levels) {
        double[] vectors = in.shared().get(0);
        double[][] arrays = in.kept().get(0).arrays();
        double[] products = new double[vectors.length];
        Stretch stretch = new Stretch(in.panel());
        double[] rows = new double[stretch.capacity];
        while (stretch.advance()) {
            for (int at = 0; at < vectors.length; at += levels) {
                stretch.gather(vectors, at, rows);
                stretch.project(arrays[Expansion.CURVATURES], arrays[Expansion.INVERSE_PIVOTS], rows);
                stretch.scatter(rows, products, at);
            }
        }
        return products;
    }

    /**
     * What S would cost.
     *
     * @param sample the places of the entries in some rows of its lower triangle
     * @param work the products that assembling it takes
     */
    record Size(long[] sample, double work) implements Serializable {
        double entries() {
            return sample.length > MOST_SAMPLED ? Double.POSITIVE_INFINITY : (double) SAMPLED * sample.length;
        }

        static Size of(Panels panels) {
            int levels = panels.index.size();
            return panels.reduce(in -> of(in.panel(), levels), Size::union, MOST_SAMPLED, List.of(), List.of());
        }

        private static Size of(Panel panel, int levels) {
            SparseSum group = new SparseSum(levels);
            Numbering sample = new Numbering();
            double work = 0;
            for (int g = 0; g < panel.groups() && sample.size() <= MOST_SAMPLED; g++) {
                work += add(panel, g, group, sample);
            }
            return new Size(sample.keys(), work);
        }

        private static double add(Panel panel, int g, SparseSum group, Numbering sample) {
            group.length = 0;
            for (int[] codes : panel.codes()) {
                for (int row = panel.start()[g], end = panel.start()[g + 1]; row < end; row++) {
                    group.add(codes[row], 1);
                }
            }
            for (int a = 0; a < group.length; a++) {
                for (int b = 0; group.places[a] % SAMPLED == SAMPLED - 1 && b < group.length; b++) {
                    if (group.places[b] <= group.places[a]) {
                        sample.add((long) group.places[a] << 32 | group.places[b]);
                    }
                }
            }
            return group.length * (group.length + 1.0) / 2;
        }

        private static Size union(List<Size> parts) {
            Numbering all = new Numbering();
            parts.forEach(part -> Arrays.stream(part.sample)
                    .takeWhile(place -> all.size() <= MOST_SAMPLED)
                    .forEach(all::add));
            return new Size(all.keys(), parts.stream().mapToDouble(Size::work).sum());
        }
    }
}
