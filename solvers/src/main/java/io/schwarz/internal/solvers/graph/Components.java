package io.schwarz.internal.solvers.graph;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.laplacian.SignedComponents;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the connected components of a graph in partitions. Each partition finds its own pieces, and then passes their least labels to its
 * neighbours until none changes. The rounds are as many as the partitions that a path must cross.
 *
 * <p>A label's last bit is a sign, as in {@link SignedComponents}: it says whether a node is flipped against the one that the label came from.
 */
public final class Components {
    /** The least label, which marks a component as uninteresting. The rounds end early when all have it. */
    public static final long SETTLED = 0;

    /** A partition's pieces, with the least label so far of each one's first member. */
    private record Pieces(SignedComponents local, long[] least, boolean changed) implements Serializable {
        long[] labels() {
            long[] labels = new long[local.numbers().length];
            Arrays.setAll(labels, i -> least[local.numbers()[i]] ^ flip(i));
            return labels;
        }

        int flip(int node) {
            return local.flipped().get(node) ? 1 : 0;
        }
    }

    private record Report(boolean changed, boolean settled) implements Serializable {}

    private Components() {}

    /** The least seed in the component of each own node and ghost. The seeds are even, and at least 0. */
    public static Parts<long[]> label(Workers workers, Parts<GraphPart> graph, Parts<long[]> seeds, boolean signed) {
        Scope<Parts<?>> scope = workers.scope();
        Parts<Pieces> pieces = workers.hold(graph.with(seeds, (part, own) -> first(part, own, signed)));
        while (true) {
            List<Report> reports = pieces.collect(
                    own -> new Report(own.changed, Arrays.stream(own.least).allMatch(label -> label == SETTLED)));
            scope.keepOnly(List.of(pieces));
            Parts<long[]> labels = GraphPart.withGhosts(graph, pieces.map(Pieces::labels));
            if (reports.stream().noneMatch(Report::changed) || reports.stream().allMatch(Report::settled)) {
                return labels;
            }
            pieces = workers.hold(graph.with(pieces, labels, (part, own, all) -> next(part, own, all, signed)));
        }
    }

    private static Pieces first(GraphPart part, long[] seeds, boolean signed) {
        SignedComponents local = SignedComponents.of(part.rows(), signed);
        Pieces pieces = new Pieces(local, new long[local.count()], part.halo().ghosts() > 0);
        Arrays.fill(pieces.least, Long.MAX_VALUE);
        for (int i = 0; i < seeds.length; i++) {
            int piece = local.numbers()[i];
            pieces.least[piece] = Math.min(pieces.least[piece], seeds[i] ^ pieces.flip(i));
        }
        return pieces;
    }

    private static Pieces next(GraphPart part, Pieces pieces, long[] labels, boolean signed) {
        SparseRows rows = part.rows();
        long[] least = pieces.least.clone();
        for (int i = 0; i < part.size(); i++) {
            int piece = pieces.local.numbers()[i];
            for (int e = rows.start()[i]; e < rows.start()[i + 1]; e++) {
                long label = labels[rows.columns()[e]];
                if (label >> 1 < least[piece] >> 1) {
                    least[piece] = label ^ pieces.flip(i) ^ (signed && rows.values()[e] > 0 ? 1 : 0);
                }
            }
        }
        return new Pieces(pieces.local, least, !Arrays.equals(least, pieces.least));
    }
}
