package io.schwarz.internal.solvers.schwarz.problem;

import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.coarse.SmoothedAggregation;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.partitioners.subdomain.GraphCover;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.runtime.Background;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A problem seen as a graph of its entries, along which it is split. */
public interface OnGraph {
    /**
     * The number of subdomains, and the layers by which each core is grown.
     *
     * @param width the diameter of a core in edges, or 0 if there is to be no coarse space
     */
    record Sizes(int count, int overlap, double width) implements Serializable {
        public Layout layout() {
            return new Layout(List.of(count), overlap, Layout.Kind.OVERLAPPING);
        }
    }

    /** A problem that can be cut into {@code Regions}, one for each partition. */
    interface Divisible extends OnGraph {
        /** The problem on the members of a neighbourhood, in their order. The outermost layer lacks some terms. */
        SmoothProblem restrictedTo(Neighbourhood near);
    }

    Graph graph();

    Sizes sizes(Layout asked);

    SmoothedAggregation aggregation(double width);

    Subdomains.Builders<LocalProblem> builders(GraphCover cover);

    /** Splits the problem in this process. The graph is partitioned while the aggregation is prepared. */
    default Subdomains<SmoothSubdomain> split(Problem problem, Layout asked) {
        Sizes sizes = sizes(asked);
        CompletableFuture<GraphCover> covering =
                Background.start(() -> GraphCover.of(graph(), sizes.count, sizes.overlap));
        SmoothedAggregation aggregation = sizes.width == 0 ? null : aggregation(sizes.width);
        GraphCover cover = Background.result(covering);
        CoarseSpace coarse = aggregation == null ? CoarseSpace.empty() : aggregation.on(cover.cores());
        return subdomains(problem, cover, sizes.layout(), coarse);
    }

    /** The subdomains of a cover of the graph, with a coarse space. */
    default Subdomains<SmoothSubdomain> subdomains(
            Problem problem, GraphCover cover, Layout layout, CoarseSpace coarse) {
        int[] cores = cover.cores();
        return Subdomains.smooth(
                new Splitting(problem, cover.colours(), layout, coarse.size(), null, entry -> cores[entry]),
                coarse,
                builders(cover));
    }
}
