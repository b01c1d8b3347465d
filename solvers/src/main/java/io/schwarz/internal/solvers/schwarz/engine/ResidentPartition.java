package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One partition of the resident engine: its part of every vector, which all its colours share. It owns some entries,
 * and keeps a window that also covers whatever its subdomains read. Other entries of the window have no meaning.
 */
final class ResidentPartition {
    private final VectorBlock owned;
    private final VectorBlock window;
    private final IndexRuns needed;
    private int @Nullable [] haloPlaces;

    private ResidentPartition(VectorBlock owned, VectorBlock window, IndexRuns needed) {
        this.owned = owned;
        this.window = window;
        this.needed = needed;
    }

    /** Builds the subdomains from {@code first} up to {@code next}, in a partition that owns a range of the entries. */
    static <L extends LocalSubdomain> ColourGroups.Contents<L, ResidentPartition> ofRun(
            Subdomains<L> subdomains, int first, int next) {
        return ColourGroups.Contents.of(
                subdomains, IntStream.range(first, next), built -> around(subdomains, first, next, built));
    }

    private static ResidentPartition around(
            Subdomains<?> subdomains, int first, int next, List<? extends LocalSubdomain> built) {
        Splitting splitting = subdomains.splitting();
        VectorBlock owned =
                new VectorBlock(subdomains, firstEntry(splitting, first), firstEntry(splitting, next), new int[0]);
        BitSet entries = new BitSet();
        entries.set(owned.from(), owned.to());
        built.forEach(subdomain -> subdomain.markReads(entries));
        IndexRuns needed = IndexRuns.of(entries);
        int grain = splitting.problem().grain();
        int end = needed.first() + needed.span();
        return new ResidentPartition(
                owned,
                new VectorBlock(
                        subdomains, needed.first() / grain * grain, end + Math.floorMod(-end, grain), new int[0]),
                needed);
    }

    /** Builds the subdomains of a region, which numbers its owned entries first, and then the others that it reads. */
    static <L extends LocalSubdomain> ColourGroups.Contents<L, ResidentPartition> ofRegion(
            Subdomains<L> region, IntStream numbers, int[] globalIndices, int owned, int read) {
        VectorBlock window = new VectorBlock(region, 0, read, globalIndices);
        ResidentPartition partition =
                new ResidentPartition(new VectorBlock(region, 0, owned, globalIndices), window, window.entries());
        return ColourGroups.Contents.of(region, numbers, built -> partition);
    }

    /**
     * How many partitions to make, when so many are asked for. A window spans every layer of boxes that it touches. So where the memory asks for more
     * partitions than cores, and nearly as many as layers, each gets one whole layer.
     */
    static int count(Splitting splitting, int asked, int cores) {
        List<Integer> counts = splitting.layout().counts();
        int layers = counts.size() == 3 ? counts.get(2) : 0;
        return asked > cores && layers >= cores && layers < 4 * asked && asked <= 2 * layers
                ? layers
                : Math.min(asked, splitting.subdomains());
    }

    /** Boxes are cut between their rows or layers, where that leaves the partitions nearly even. */
    static int firstSubdomain(Splitting splitting, int index, int count) {
        List<Integer> counts = splitting.layout().counts();
        int rows = counts.get(counts.size() - 1);
        int units = rows % count == 0 || rows >= 4 * count ? rows : splitting.subdomains();
        return (int) ((long) index * units / count) * (splitting.subdomains() / units);
    }

    /** Subdomains are about equal, and numbered in the order of their entries. */
    private static int firstEntry(Splitting splitting, int subdomain) {
        int grain = splitting.problem().grain();
        return (int) ((long) splitting.problem().size() / grain * subdomain / splitting.subdomains()) * grain;
    }

    /** The entries of the whole problem that it owns or reads. */
    IndexRuns needed() {
        return needed;
    }

    double[] map(Engine.BlockFunction<double[]> function, List<double[]> windows) {
        return function.apply(window, windows);
    }

    <R> R collect(Engine.BlockFunction<R> function, List<double[]> windows) {
        return function.apply(owned, ownedPart(windows));
    }

    private List<double[]> ownedPart(List<double[]> windows) {
        int from = owned.from() == owned.to() ? 0 : owned.from() - window.from();
        int to = from + owned.to() - owned.from();
        return windows.stream()
                .map(values -> Arrays.copyOfRange(values, from, to))
                .toList();
    }

    /** Runs a task on some of its subdomains. In the halo, its outputs still lack what other partitions add. */
    <L, R> Engine.Outcome<double[], R> run(Task<L, R> task, List<L> subdomains, List<double[]> windows) {
        double[][] outputs = new double[task.outputs()][window.to() - window.from()];
        R tally = task.sweep(subdomains, new Exchange(windows, window.from(), outputs, window.from()));
        if (task instanceof Task.WithBlocks<L, R> more) {
            more.run(owned, ownedPart(windows), tally);
        }
        return new Engine.Outcome<>(List.of(outputs), tally);
    }

    /** The places of the halo in the window. They never change, and are found once. */
    private synchronized int[] places(IndexRuns shared) {
        if (haloPlaces == null && window.globalIndices().length == 0) {
            haloPlaces = shared.stream().map(entry -> entry - window.from()).toArray();
        } else if (haloPlaces == null) {
            Numbering places = new Numbering();
            Arrays.stream(window.globalIndices(), 0, window.to()).forEach(places::add);
            haloPlaces = shared.stream().map(places::add).toArray();
        }
        return haloPlaces;
    }

    /** A window's values in the halo. */
    double[] halo(double[] values, IndexRuns shared) {
        int[] places = places(shared);
        double[] packed = new double[places.length];
        for (int i = 0; i < places.length; i++) {
            packed[i] = values[places[i]];
        }
        return packed;
    }

    /** Overwrites a window's halo with the sums over all partitions. A retried task may safely do so again. */
    void setHalo(double[] values, IndexRuns shared, double[] sums) {
        int[] places = places(shared);
        for (int i = 0; i < places.length; i++) {
            values[places[i]] = sums[i];
        }
    }
}
