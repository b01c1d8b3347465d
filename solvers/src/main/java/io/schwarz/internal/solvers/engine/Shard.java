package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.problem.LocalProblem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The subdomains of one task. They share memory, so it runs one task at a time. */
public final class Shard {
    /** What one shard adds to a task's outcome: only the entries that it touched. */
    public static final class Contribution<R> implements Serializable {
        private static final long serialVersionUID = 1;

        private final int[] runs;
        private final Doubles[] vectors;
        private final R tally;

        private Contribution(int[] runs, Doubles[] vectors, R tally) {
            this.runs = runs;
            this.vectors = vectors;
            this.tally = tally;
        }
    }

    private final Map<Integer, List<Piece>> byColour = new HashMap<>();
    private final Map<Integer, Footprint> footprints = new HashMap<>();

    /** Gathers some subdomains, in the order in which their results are to be added. */
    public Shard(CoarseSpace coarse, Map<Placement.Key, LocalProblem> locals) {
        Restriction.Builder restrictions = new Restriction.Builder(coarse);
        for (Map.Entry<Placement.Key, LocalProblem> local : locals.entrySet()) {
            Piece piece = new Piece(
                    local.getKey().number(),
                    local.getValue(),
                    restrictions.of(local.getValue().share()));
            byColour.computeIfAbsent(local.getKey().colour(), colour -> new ArrayList<>())
                    .add(piece);
            byColour.computeIfAbsent(Engine.ALL_COLOURS, colour -> new ArrayList<>())
                    .add(piece);
        }
    }

    public synchronized <R> Contribution<R> run(Task<R> task, int colour, List<double[]> inputs) {
        List<Piece> pieces = byColour.getOrDefault(colour, List.of());
        Footprint footprint = task.outputs() == 0
                ? Footprint.of(List.of())
                : footprints.computeIfAbsent(colour, key -> Footprint.of(pieces));
        double[][] outputs = new double[task.outputs()][footprint.span()];
        Exchange exchange = new Exchange(inputs, outputs, footprint.first());
        R tally = task.emptyTally();
        for (Piece piece : pieces) {
            task.run(piece, exchange, tally);
        }
        return new Contribution<>(
                footprint.runs(),
                Arrays.stream(outputs).map(footprint::pack).map(Doubles::new).toArray(Doubles[]::new),
                tally);
    }

    /** Adds up the contributions of all shards, in their order, into vectors of this size. */
    static <R> Engine.Outcome<double[], R> sum(Task<R> task, List<Contribution<R>> contributions, int size) {
        double[][] vectors = new double[task.outputs()][size];
        R tally = contributions.get(0).tally;
        for (Contribution<R> contribution : contributions) {
            for (int i = 0; i < vectors.length; i++) {
                double[] packed = contribution.vectors[i].values();
                new Footprint(contribution.runs, packed.length).addTo(vectors[i], packed);
            }
            if (contribution != contributions.get(0)) {
                task.merge(tally, contribution.tally);
            }
        }
        return new Engine.Outcome<>(List.of(vectors), tally);
    }
}
