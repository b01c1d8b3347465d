package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Rebuildable;
import io.schwarz.internal.solvers.runtime.Workers;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.BitSet;
import java.util.List;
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
    private final Parts<Rebuildable<SubdomainGroup<L>>> cachedGroups;

    /** Builds and caches the local problems in at most this many partitions. Closing it closes the workers. */
    public BroadcastEngine(Workers workers, Subdomains<L> subdomains, int partitions) {
        this.splitting = subdomains.splitting();
        this.workers = workers;
        this.whole = new VectorBlock(subdomains, 0, splitting.problem().size(), new int[0]);
        Placement placement = new Placement(splitting.colours(), partitions);
        this.groups = IntStream.range(0, placement.taskCount())
                .mapToObj(group -> {
                    BitSet numbers = new BitSet();
                    placement.keys(group).forEach(key -> numbers.set(key.number()));
                    return numbers;
                })
                .toList();
        Workers.Sent<Subdomains<L>> sent = workers.broadcast(subdomains);
        this.cachedGroups = workers.cache(
                workers.place(placement)
                        .map(numbers ->
                                new Rebuildable<>(() -> new SubdomainGroup<>(sent.value(), IntStream.of(numbers)))),
                "subdomains",
                false);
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
        List<SubdomainGroup.Contribution<R>> contributions = workers.sharing(
                inputs,
                sent -> cachedGroups.collect(
                        chosen,
                        group -> group.get()
                                .run(
                                        task,
                                        colour,
                                        sent.stream().map(Workers.Sent::value).toList())));
        Outcome<double[], R> outcome = SubdomainGroup.sum(task, contributions, whole.to());
        if (task instanceof Task.WithBlocks<L, R> more) {
            more.run(whole, inputs, outcome.tally());
        }
        return outcome;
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
