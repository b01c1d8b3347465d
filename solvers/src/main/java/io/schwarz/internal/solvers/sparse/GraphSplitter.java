package io.schwarz.internal.solvers.sparse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.coarse.SmoothedAggregation;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.partitioners.subdomain.GraphCover;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.Definiteness;
import io.schwarz.internal.solvers.newton.NewtonProblem;
import io.schwarz.internal.solvers.problem.Bounds;
import io.schwarz.internal.solvers.problem.Local;
import io.schwarz.internal.solvers.problem.Problem;
import io.schwarz.internal.solvers.problem.Splitting;
import io.schwarz.internal.solvers.problem.Terms;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;

/** Splits a problem whose unknowns are coupled as those of a symmetric matrix are. */
final class GraphSplitter {
    /** Unknowns in a core. Larger cores cost more to factorise, and smaller ones more in overlap and in iterations. */
    private static final int CORE = 300;

    /** Makes the terms at the first so many vertices of a neighbourhood: all of them for a reach, else those it owns. */
    interface Assembler {
        Terms terms(Neighbourhood near, int inner, boolean reach);
    }

    /** Makes an assembler wherever the subdomains are built. */
    interface Assemblers extends Serializable {
        Assembler make();
    }

    private GraphSplitter() {}

    /**
     * The bounds are those of the matrix's unknowns.
     *
     * @param stiff whether subdomains would converge slowly, so that one is best as long as it can be factorised
     */
    static Splitting split(
            Problem problem, SparseRows couplings, Bounds bounds, boolean stiff, Layout asked, Assemblers assemblers) {
        if (asked.isNodal()) {
            throw Layout.notNodal();
        }
        Graph graph = Graph.of(couplings);
        int size = graph.size();
        boolean whole = asked.counts().isEmpty() && (size <= 3000 || (stiff && Definiteness.isCheapToFactorise(graph)));
        int count = GraphCover.count(asked, whole ? 1 : size / (stiff ? 4 * CORE : CORE), size, "unknown");
        int radius = count == 1 ? 0 : radius(graph, size / count);
        // Where a few steps lead everywhere, a layer of overlap would swallow the graph, and there is no smooth error.
        boolean local = radius >= 3 || (double) graph.neighbours().length / size * size / count < 2000;
        GraphCover cover = new GraphCover(
                graph,
                count,
                Objects.requireNonNullElse(
                        asked.overlap(), count == 1 || !local ? 0 : Math.max(1, Math.min(8, radius / 5))));
        CoarseSpace coarse = count == 1 || !local ? CoarseSpace.empty() : aggregation(couplings, cover, radius);
        return new Splitting(problem, cover.colours(), cover.layout(), coarse, null, () -> {
            Neighbourhood near = new Neighbourhood(cover.graph());
            Assembler assembler = assemblers.make();
            return number -> local(cover, number, near, bounds, assembler);
        });
    }

    private static Local local(GraphCover cover, int number, Neighbourhood near, Bounds bounds, Assembler assembler) {
        int[] core = cover.core(number);
        near.around(core, cover.overlap());
        int free = near.size();
        near.grow();
        Terms reach = assembler.terms(near, free, true);
        near.around(core, 1);
        Terms share = cover.colours().length == 1 ? reach : assembler.terms(near, core.length, false);
        return new NewtonProblem(reach, bounds.at(free, i -> reach.entries()[i]), share, null);
    }

    /** The median number of layers around a vertex that hold so many. */
    private static int radius(Graph graph, int vertices) {
        Neighbourhood near = new Neighbourhood(graph);
        return IntStream.range(0, 9)
                .map(k -> {
                    near.around(new int[] {(int) ((k * 0.618 + 0.3) % 1 * graph.size())}, 0);
                    int layers = 0;
                    for (int before = 0; near.size() < vertices && near.size() > before; layers++) {
                        before = near.size();
                        near.grow();
                    }
                    return layers;
                })
                .sorted()
                .toArray()[4];
    }

    /** A negative entry conducts, and what the diagonal has to spare leaks. An unknown that mostly leaks is left out. */
    private static CoarseSpace aggregation(SparseRows a, GraphCover cover, int radius) {
        double[] conductances = new double[cover.graph().neighbours().length];
        double[] leaks = a.diagonal();
        BitSet left = new BitSet();
        for (int i = 0, at = 0; i < leaks.length; i++) {
            double net = 0;
            double total = 0;
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                if (a.columns()[e] != i) {
                    conductances[at] = Math.max(0, -a.values()[e]);
                    total += conductances[at++];
                    net -= a.values()[e];
                }
            }
            left.set(i, !(total > 0.3 * leaks[i]));
            leaks[i] = Math.max(0, leaks[i] - net);
        }
        return SmoothedAggregation.of(cover.graph(), conductances, leaks, cover.cores(), left, Math.min(60, radius));
    }
}
