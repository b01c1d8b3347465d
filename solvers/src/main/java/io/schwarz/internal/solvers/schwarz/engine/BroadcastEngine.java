package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Keeps the vectors on the driver and the local problems in the partitions. Each task is one job: its inputs are
 * broadcast, every partition returns the entries that it touched, and the driver adds them in the partitions' order.
 */
public final class BroadcastEngine<L extends LocalSubdomain> implements Engine<L, double[]> {
    private final Workers workers;
    private final Splitting splitting;
    private final VectorBlock whole;
    private final List<BitSet> groups;

    /** Beside its subdomains, each partition remembers the entries that a sweep over each colour writes. */
    private final Parts<ColourGroups<L, Map<Integer, IndexRuns>>> cachedGroups;

    /** Builds and caches the local problems in at most this many partitions. Closing it closes the workers. */
    public BroadcastEngine(Workers workers, Subdomains<L> subdomains, int partitions) {
        this.splitting = subdomains.splitting();
        this.workers = workers;
        this.whole = new VectorBlock(subdomains, 0, splitting.problem().size(), new int[0]);
        Placement placement = Placement.byColour(splitting.colours(), partitions);
        List<Integer> indices = IntStream.range(0, placement.count()).boxed().toList();
        this.groups = indices.stream()
                .map(index -> placement.subdomains(index).collect(BitSet::new, BitSet::set, BitSet::or))
                .toList();
        Workers.Sent<Subdomains<L>> sent = workers.broadcast(subdomains);
        Workers.Sent<Placement> placed = workers.broadcast(placement);
        this.cachedGroups = ColourGroups.cache(
                workers,
                placement,
                workers.of(indices)
                        .map(index -> ColourGroups.build(() -> ColourGroups.Contents.of(
                                sent.value(), placed.value().subdomains(index), built -> new HashMap<>()))));
    }

    @Override
    public List<BitSet> groups() {
        return groups;
    }

    @Override
    public Splitting splitting() {
        return splitting;
    }

    @Override
    public double[] map(List<double[]> vectors, BlockFunction<double[]> function) {
        return function.apply(whole, vectors);
    }

    @Override
    public <R> List<R> collect(List<double[]> vectors, BlockFunction<R> function) {
        return List.of(function.apply(whole, vectors));
    }

    @Override
    public <R> Outcome<double[], R> run(Task<L, R> task, int colour, List<double[]> inputs) {
        List<Integer> chosen = IntStream.range(0, groups.size())
                .filter(group -> task.concerns(groups.get(group)))
                .boxed()
                .toList();
        List<Contribution<R>> contributions = workers.sharing(
                inputs,
                sent -> cachedGroups.collect(chosen, partition -> {
                    List<double[]> vectors =
                            sent.stream().map(Workers.Sent::value).toList();
                    return partition.select(colour, (footprints, subdomains) -> {
                        IndexRuns footprint = task.outputs() == 0
                                ? IndexRuns.NONE
                                : footprints.computeIfAbsent(colour, key -> writes(subdomains));
                        return Contribution.of(task, subdomains, footprint, vectors);
                    });
                }));
        Outcome<double[], R> outcome = Contribution.sum(task, contributions, whole.to());
        if (task instanceof Task.WithBlocks<L, R> more) {
            more.run(whole, inputs, outcome.tally());
        }
        return outcome;
    }

    private static IndexRuns writes(List<? extends LocalSubdomain> subdomains) {
        BitSet entries = new BitSet();
        subdomains.forEach(subdomain -> subdomain.markWrites(entries));
        return IndexRuns.of(entries);
    }

    @Override
    public String kernels() {
        return Engine.kernels(workers, cachedGroups);
    }

    @Override
    public void close() {
        workers.close();
    }
}
