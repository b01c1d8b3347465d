package io.schwarz.internal.solvers.models.sparse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.coarse.SmoothedAggregation;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.partitioners.subdomain.GraphCover;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.direct.Fill;
import io.schwarz.internal.solvers.schwarz.newton.ModelSolver;
import io.schwarz.internal.solvers.schwarz.newton.NewtonProblem;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.LocalProblem;
import io.schwarz.internal.solvers.schwarz.problem.OnGraph;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** A problem whose unknowns are coupled as those of a symmetric matrix are. */
public class MatrixGraph implements OnGraph {
    /** Unknowns in a core. Larger cores cost more to factorise, and smaller ones more in overlap and in iterations. */
    private static final int CORE = 300;

    /**
     * A graph is local if a core is this many layers deep, or has few edges. In any other graph one layer of overlap
     * would cover most of it, and no error is smooth, so it gets neither overlap nor a coarse space.
     */
    private static final int LOCAL_RADIUS = 3;

    private static final int FEW_EDGES = 2000;

    /** The overlap is a fifth of a core's radius, up to this. */
    private static final int MOST_OVERLAP = 8;

    /** Smoother coarse functions would cost more to make than they save. */
    private static final int MOST_WIDTH = 60;

    /** An unknown whose edge weights are less than this share of its diagonal needs no coarse function. */
    private static final double LEAST_COUPLING = 0.3;

    /**
     * Makes the terms at the first {@code inner} vertices of a neighbourhood: for a reach all that touch them, and for
     * a share those that they own.
     */
    public interface Assembler {
        Terms terms(Neighbourhood near, int inner, boolean reach);
    }

    /** Makes an assembler wherever the subdomains are built. */
    public interface Assemblers extends Serializable {
        Assembler make();
    }

    private final SparseRows a;
    private final Graph graph;
    private final Bounds bounds;
    private final BooleanSupplier illConditioned;
    private final Assemblers assemblers;

    /**
     * The bounds are those of the matrix's unknowns.
     *
     * @param illConditioned whether subdomains would converge slowly, so that one is best as long as it can be
     *     factorised
     */
    public MatrixGraph(SparseRows couplings, Bounds bounds, BooleanSupplier illConditioned, Assemblers assemblers) {
        this.a = couplings;
        this.graph = Graph.of(couplings);
        this.bounds = bounds;
        this.illConditioned = illConditioned;
        this.assemblers = assemblers;
    }

    @Override
    public Graph graph() {
        return graph;
    }

    @Override
    public Sizes sizes(Layout asked) {
        if (asked.isNodal()) {
            throw Layout.notNodal();
        }
        int size = graph.size();
        boolean slow = illConditioned.getAsBoolean();
        boolean whole = asked.counts().isEmpty() && (size <= Fill.SMALL || (slow && Fill.isCheap(graph)));
        int usual = whole ? 1 : size / (slow ? 4 * CORE : CORE);
        int count = GraphCover.count(asked, Math.max(usual, Math.min(asked.fewest(), size)), size, "unknown");
        int radius = count == 1 ? 0 : radius(graph, size / count);
        boolean local = count > 1 && (radius >= LOCAL_RADIUS || (double) graph.neighbours().length / count < FEW_EDGES);
        if (local && asked.counts().isEmpty() && count > usual) {
            // The split is made so that subspaces differ, and they would not if one more layer covered the graph.
            local = radius(graph, size) > radius + 1;
        }
        return new Sizes(
                count,
                Objects.requireNonNullElse(
                        asked.overlap(), local ? Math.max(1, Math.min(MOST_OVERLAP, radius / 5)) : 0),
                local ? Math.max(1, Math.min(MOST_WIDTH, radius)) : 0);
    }

    @Override
    public Subdomains.Builders<LocalProblem> builders(GraphCover cover) {
        return builders(cover, bounds, assemblers);
    }

    private static Subdomains.Builders<LocalProblem> builders(GraphCover cover, Bounds bounds, Assemblers assemblers) {
        return () -> {
            Neighbourhood near = new Neighbourhood(cover.graph());
            Assembler assembler = assemblers.make();
            return number -> local(cover, number, near, bounds, assembler);
        };
    }

    private static LocalProblem local(
            GraphCover cover, int number, Neighbourhood near, Bounds bounds, Assembler assembler) {
        int[] core = cover.core(number);
        near.around(core, cover.overlap());
        int free = near.size();
        near.grow();
        Terms reach = assembler.terms(near, free, true);
        near.around(core, 1);
        Terms share = cover.colours().length == 1 ? reach : assembler.terms(near, core.length, false);
        return new NewtonProblem(reach, bounds.at(free, i -> reach.entries()[i]), share, ModelSolver.DIRECT, null);
    }

    /** The median number of layers around a vertex that it takes to hold this many vertices. */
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

    /**
     * Aggregates on the graph Laplacian within the matrix: negative entries give the edge weights, and the row sums
     * what is left on the diagonal.
     */
    @Override
    public SmoothedAggregation aggregation(double width) {
        double[] weights = new double[graph.neighbours().length];
        double[] rowSums = a.diagonal();
        BitSet excluded = new BitSet();
        for (int i = 0, at = 0; i < rowSums.length; i++) {
            double net = 0;
            double total = 0;
            for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                if (a.columns()[e] != i) {
                    weights[at] = Math.max(0, -a.values()[e]);
                    total += weights[at++];
                    net -= a.values()[e];
                }
            }
            excluded.set(i, !(total > LEAST_COUPLING * rowSums[i]));
            rowSums[i] = Math.max(0, rowSums[i] - net);
        }
        return new SmoothedAggregation(graph, weights, rowSums, excluded, width);
    }
}
