package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.solvers.problem.Splitting;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Consecutive subdomains with their part of every vector. A slab owns a range of entries, and keeps a window that
 * reaches over whatever its subdomains read. Within the window, only what is owned or read has a meaning.
 */
public final class Slab {
    private final Shard shard;
    private final Block owned;
    private final Block window;
    private final Footprint needed;

    /** Builds one of {@code count} slabs. */
    public Slab(Splitting splitting, int index, int count) {
        int first = firstSubdomain(splitting, index, count);
        int next = firstSubdomain(splitting, index + 1, count);
        shard = new Shard(splitting, IntStream.range(first, next));
        owned = new Block(splitting, firstEntry(splitting, first), firstEntry(splitting, next));
        BitSet entries = new BitSet();
        entries.set(owned.from(), owned.to());
        shard.markReads(entries);
        needed = Footprint.of(entries);
        int grain = splitting.problem().grain();
        int end = needed.first() + needed.span();
        window = new Block(splitting, needed.first() / grain * grain, end + Math.floorMod(-end, grain));
    }

    /** Boxes are cut between their rows or layers, where that leaves the slabs nearly even. */
    private static int firstSubdomain(Splitting splitting, int index, int count) {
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

    /** The entries that it owns or reads. */
    public Footprint needed() {
        return needed;
    }

    public double[] map(Engine.BlockFunction<double[]> function, List<double[]> windows) {
        return function.apply(window, windows);
    }

    public <R> R collect(Engine.BlockFunction<R> function, List<double[]> windows) {
        int from = owned.from() == owned.to() ? 0 : owned.from() - window.from();
        int to = from + owned.to() - owned.from();
        return function.apply(
                owned,
                windows.stream()
                        .map(values -> Arrays.copyOfRange(values, from, to))
                        .toList());
    }

    /** Runs a task. Its outputs lack what other slabs add to the entries that they share. */
    public <R> Engine.Outcome<double[], R> run(Task<R> task, int colour, List<double[]> windows) {
        double[][] outputs = new double[task.outputs()][window.to() - window.from()];
        R tally = shard.run(task, colour, new Exchange(windows, window.from(), outputs, window.from()));
        return new Engine.Outcome<>(List.of(outputs), tally);
    }

    /** A window's values at the entries that other slabs need too. */
    public double[] rim(double[] values, Footprint shared) {
        return shared.pack(values, window.from());
    }

    /** Writes the sums over all slabs there. Doing so again changes nothing. */
    public void mend(double[] values, Footprint shared, double[] sums) {
        shared.unpack(sums, values, window.from());
    }
}
