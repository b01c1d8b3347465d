package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.LongList;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.SparseRows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link GraphPart} of the entries that a partition was sent. Repeated entries add.
 *
 * <p>Two partitions see the edges between them in the same order. Each lists the ends as they first appear there, so they agree on their
 * halos without a word.
 */
public final class GraphAssembly {
    /** Two entries agree if they differ by less than this share of the larger of them and the diagonal. */
    private static final double ROUNDING = 1e-10;

    /**
     * A partition of a matrix that may have been given by one triangle or by both.
     *
     * @param mirrored whether any entry was given together with its mirror image
     * @param unequal an entry that differs from its mirror image
     * @param alone an entry that has none
     */
    public record Checked(
            GraphPart graph,
            boolean mirrored,
            @Nullable Fault unequal,
            @Nullable Fault alone) implements Serializable {}

    private final List<Edges> received;
    private final Numbering own;

    /** The number of each end of each entry. */
    private final int[] ends;

    private final Halo halo;
    private final long[] keys;
    private final double[] diagonal;
    private boolean mirrored;
    private @Nullable Fault unequal;
    private @Nullable Fault alone;

    private GraphAssembly(List<Edges> received, int partition, int partitions) {
        this.received = received;
        ends = new int
                [Math.toIntExact(
                        received.stream().mapToLong(some -> some.ends().length).sum())];
        own = new Numbering(ends.length / (partitions == 1 ? 8 : 32));
        IntList places = new IntList();
        IntList owners = new IntList();
        LongList foreign = new LongList();
        int at = 0;
        for (Edges some : received) {
            for (int k = 0; k < some.ends().length; k++, at++) {
                if (partitions == 1 || some.owners()[k] == partition) {
                    ends[at] = own.add(some.ends()[k]);
                } else {
                    places.add(at);
                    owners.add(some.owners()[k]);
                    foreign.add(some.ends()[k]);
                }
            }
        }
        Numbering ghosts = new Numbering(foreign.size() / 2);
        halo = halo(Buckets.invert(owners.toArray(), 1, partitions), places, foreign, ghosts);
        keys = Arrays.copyOf(own.keys(), own.size() + ghosts.size());
        System.arraycopy(ghosts.keys(), 0, keys, own.size(), ghosts.size());
        diagonal = new double[own.size()];
    }

    /** For undirected edges, whose direction means nothing. */
    public static GraphPart ofEdges(List<Edges> received, int partition, int partitions) {
        return new GraphAssembly(received, partition, partitions).graph(false);
    }

    /**
     * A partition of a network.
     *
     * @param pattern has an entry of 0 for each arc in the rows of its own ends, in the order of the arcs; a loop has none
     * @param ends the numbers of each arc's tail and head
     */
    public record Listed(GraphPart pattern, int[] ends) {}

    /** For arcs, which stay apart even if they are parallel. Their values must be 0. */
    public static Listed ofArcs(List<Edges> received, int partition, int partitions) {
        GraphAssembly assembly = new GraphAssembly(received, partition, partitions);
        SparseRows rows = assembly.listed();
        int[] columns = rows.columns();
        Arrays.setAll(columns, e -> columns[e] < 0 ? ~columns[e] : columns[e]);
        return new Listed(new GraphPart(assembly.keys, assembly.diagonal, rows, assembly.halo), assembly.ends);
    }

    /** For the entries of a matrix. One that has a mirror image is replaced by their mean. */
    public static Checked ofEntries(List<Edges> received, int partition, int partitions) {
        GraphAssembly assembly = new GraphAssembly(received, partition, partitions);
        return new Checked(assembly.graph(true), assembly.mirrored, assembly.unequal, assembly.alone);
    }

    private Halo halo(Buckets byOwner, IntList places, LongList foreign, Numbering ghosts) {
        int[] sentStart = new int[byOwner.count() + 1];
        int[] ghostStart = new int[sentStart.length];
        int[] lastSentTo = new int[foreign.size() == 0 ? 0 : own.size()];
        IntList sent = new IntList();
        for (int owner = 0; owner < byOwner.count(); owner++) {
            for (int k = byOwner.start()[owner]; k < byOwner.start()[owner + 1]; k++) {
                int place = places.get(byOwner.items()[k]);
                ends[place] = own.size() + ghosts.add(foreign.get(byOwner.items()[k]));
                int node = ends[place ^ 1];
                if (lastSentTo[node] != owner + 1) {
                    lastSentTo[node] = owner + 1;
                    sent.add(node);
                }
            }
            sentStart[owner + 1] = sent.size();
            ghostStart[owner + 1] = ghosts.size();
        }
        return new Halo(new Buckets(sentStart, sent.toArray()), ghostStart);
    }

    private GraphPart graph(boolean directed) {
        return new GraphPart(keys, diagonal, merged(listed(), directed), halo);
    }

    /** Every entry in the rows of both its ends. In the row of its second end, its column j is written as ~j. */
    private SparseRows listed() {
        int size = diagonal.length;
        int[] start = new int[size + 1];
        for (int at = 0; at < ends.length; at++) {
            if (ends[at] < size && ends[at] != ends[at ^ 1]) {
                start[ends[at] + 1]++;
            }
        }
        Buckets.accumulate(start);
        int[] next = Arrays.copyOf(start, size);
        int[] columns = new int[start[size]];
        double[] values = new double[start[size]];
        int at = 0;
        for (Edges some : received) {
            for (double value : some.values()) {
                int a = ends[at++];
                int b = ends[at++];
                if (a == b) {
                    diagonal[a] += value;
                    continue;
                }
                if (a < size) {
                    columns[next[a]] = b;
                    values[next[a]++] = value;
                }
                if (b < size) {
                    columns[next[b]] = ~a;
                    values[next[b]++] = value;
                }
            }
        }
        return new SparseRows(start, columns, values);
    }

    /** Adds up the repeated entries of each row, in place. If they are directed, an entry and its mirror image are added up apart. */
    private SparseRows merged(SparseRows listed, boolean directed) {
        int[] start = listed.start();
        int[] columns = listed.columns();
        double[] values = listed.values();
        int[] slots = new int[keys.length];
        double[] sums = new double[0];
        int kept = 0;
        for (int row = 0, from = 0; row < diagonal.length; from = start[row + 1], start[++row] = kept) {
            sums = sums.length < 2 * (start[row + 1] - from) ? new double[4 * (start[row + 1] - from)] : sums;
            int count = 0;
            for (int e = from; e < start[row + 1]; e++) {
                int side = directed && columns[e] < 0 ? 1 : 0;
                int j = columns[e] < 0 ? ~columns[e] : columns[e];
                int slot = slots[j];
                if (slot >= count || columns[from + slot] != j) {
                    slot = count++;
                    slots[j] = slot;
                    columns[from + slot] = j;
                    sums[2 * slot] = Double.NaN;
                    sums[2 * slot + 1] = Double.NaN;
                }
                sums[2 * slot + side] =
                        Double.isNaN(sums[2 * slot + side]) ? values[e] : sums[2 * slot + side] + values[e];
            }
            for (int slot = 0; slot < count; slot++) {
                columns[kept] = columns[from + slot];
                values[kept] =
                        directed ? symmetric(row, columns[kept], sums[2 * slot], sums[2 * slot + 1]) : sums[2 * slot];
                kept += values[kept] == 0 ? 0 : 1;
            }
        }
        return kept == columns.length
                ? listed
                : new SparseRows(start, Arrays.copyOf(columns, kept), Arrays.copyOf(values, kept));
    }

    /** The value for an entry and its mirror image, either of which is NaN if it was not given. */
    private double symmetric(int row, int column, double entry, double mirror) {
        if (Double.isNaN(entry) || Double.isNaN(mirror)) {
            if (alone == null && Math.abs(entry) > ROUNDING * Math.abs(diagonal[row])) {
                alone = fault(row, column, entry, "missing");
            }
            return Double.isNaN(entry) ? mirror : entry;
        }
        mirrored = true;
        if (unequal == null
                && Math.abs(entry - mirror) > ROUNDING * Math.max(Math.abs(diagonal[row]), Math.abs(entry))) {
            unequal = fault(row, column, entry, Numbers.exact(mirror));
        }
        return (entry + mirror) / 2;
    }

    private Fault fault(int row, int column, double entry, String mirror) {
        String place = "(" + Fault.ID + ", " + Fault.ID + ") is ";
        return new Fault(
                "the entry " + place + Numbers.exact(entry) + ", but " + place + mirror,
                keys[row],
                keys[column],
                keys[column],
                keys[row]);
    }
}
