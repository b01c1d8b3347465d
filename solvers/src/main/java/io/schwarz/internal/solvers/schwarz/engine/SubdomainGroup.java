package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.solvers.runtime.Doubles;
import io.schwarz.internal.solvers.schwarz.problem.LocalSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The subdomains of one partition. They share memory, so the group runs one task at a time. */
final class SubdomainGroup<L extends LocalSubdomain> {
    /** What one group adds to a task's outcome: only the entries that it touched. */
    public record Contribution<R>(IndexRuns footprint, Doubles[] vectors, R tally) implements Serializable {}

    private final Map<Integer, List<L>> byColour = new HashMap<>();
    private final Map<Integer, IndexRuns> footprints = new HashMap<>();

    /** Builds some subdomains, in the order in which their results are to be added. */
    SubdomainGroup(Subdomains<L> subdomains, IntStream numbers) {
        IntFunction<L> builder = subdomains.builders().make();
        numbers.forEachOrdered(number -> {
            L subdomain = builder.apply(number);
            for (int colour : new int[] {subdomains.splitting().colours()[number], Engine.ALL_COLOURS}) {
                byColour.computeIfAbsent(colour, key -> new ArrayList<>()).add(subdomain);
            }
        });
    }

    private List<L> ofColour(int colour) {
        return byColour.getOrDefault(colour, List.of());
    }

    private IndexRuns writes(int colour) {
        BitSet entries = new BitSet();
        ofColour(colour).forEach(subdomain -> subdomain.markWrites(entries));
        return IndexRuns.of(entries);
    }

    void markReads(BitSet entries) {
        ofColour(Engine.ALL_COLOURS).forEach(subdomain -> subdomain.markReads(entries));
    }

    /** Runs a task on whole vectors. */
    public synchronized <R> Contribution<R> run(Task<L, R> task, int colour, List<double[]> inputs) {
        IndexRuns footprint = task.outputs() == 0 ? IndexRuns.NONE : footprints.computeIfAbsent(colour, this::writes);
        double[][] outputs = new double[task.outputs()][footprint.span()];
        R tally = run(task, colour, new Exchange(inputs, 0, outputs, footprint.first()));
        Doubles[] packed = Arrays.stream(outputs)
                .map(output -> footprint.runs().length == 2 ? output : footprint.pack(output, footprint.first()))
                .map(Doubles::new)
                .toArray(Doubles[]::new);
        return new Contribution<>(footprint, packed, tally);
    }

    synchronized <R> R run(Task<L, R> task, int colour, Exchange exchange) {
        R tally = task.emptyTally();
        for (L subdomain : ofColour(colour)) {
            task.run(subdomain, exchange, tally);
        }
        return tally;
    }

    /** Adds up the contributions of all groups, in their order, into vectors of this size. */
    static <R> Engine.Outcome<double[], R> sum(Task<?, R> task, List<Contribution<R>> contributions, int size) {
        double[][] vectors = new double[task.outputs()][size];
        R tally = task.emptyTally();
        for (Contribution<R> contribution : contributions) {
            for (int i = 0; i < vectors.length; i++) {
                contribution.footprint.addTo(vectors[i], contribution.vectors[i].values());
            }
            task.merge(tally, contribution.tally);
        }
        return new Engine.Outcome<>(List.of(vectors), tally);
    }
}
