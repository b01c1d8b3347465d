package io.schwarz.internal.solvers.schwarz.coarse;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.partitioners.subdomain.GraphCover;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SpectralBasis;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.Exchange;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.engine.Task;
import io.schwarz.internal.solvers.schwarz.problem.LocalProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Builds a coarse space from local eigenproblems, after Babuška and Lipton. Each subdomain is oversampled by some
 * layers, and its own task finds its {@link SpectralBasis}.
 */
public final class SpectralCoarseSpace {
    /** The least number of layers of oversampling. More layers make the eigenvalues fall faster. */
    private static final int LEAST_GROWTH = 3;

    private static final int MOST_GROWTH = 10;

    /** A subdomain is oversampled until it has this many times the entries of its core. */
    private static final int GROWN = 4;

    private static final Workspace.Slot<double[]> READ = Workspace.doubles();
    private static final Workspace.Slot<double[]> GRADIENT = Workspace.doubles();

    /** A subdomain's functions, on the entries where they are not 0. */
    private record Functions(int subdomain, int[] entries, ArrayList<double[]> values) implements Serializable {}

    private SpectralCoarseSpace() {}

    /** The number of the layer around a core that is the boundary of the oversampled subdomain. */
    public static int boundaryLayer(GraphCover cover) {
        Neighbourhood near = new Neighbourhood(cover.graph());
        int[] core = cover.core(cover.colours().length / 2);
        int growth = LEAST_GROWTH;
        near.around(core, cover.overlap() + growth);
        for (; growth < MOST_GROWTH && near.size() < GROWN * core.length; growth++) {
            near.grow();
        }
        return cover.overlap() + growth;
    }

    /**
     * The coarse space of the Hessian at the start, with up to {@code most} functions for each subdomain. The engine's
     * subdomains must reach to the {@link #boundaryLayer}.
     */
    public static <V> CoarseSpace of(Engine<SmoothSubdomain, V> engine, int[] cores, int overlap, int most) {
        BlockVectors<V> vectors = new BlockVectors<>(engine);
        int size = engine.splitting().problem().size();
        V owners =
                vectors.of(Arrays.copyOf(Arrays.stream(cores).asDoubleStream().toArray(), size));
        V totals =
                engine.run(new WeightsTask(overlap), List.of(owners)).vectors().get(0);
        int layers = Objects.requireNonNull(engine.splitting().layout().overlap());
        List<V> inputs = List.of(owners, totals, vectors.start());
        List<Functions> found = engine.run(new EigenfunctionsTask(overlap, layers, most), inputs)
                .tally();
        found.sort(Comparator.comparingInt(Functions::subdomain));
        IntList start = new IntList();
        IntList entries = new IntList();
        DoubleList values = new DoubleList();
        start.add(0);
        for (Functions some : found) {
            for (double[] function : some.values) {
                entries.addAll(some.entries);
                Arrays.stream(function).forEach(values::add);
                start.add(entries.size());
            }
        }
        return CoarseSpace.signed(
                new SparseRows(start.toArray(), entries.toArray(), values.toArray()).transposed(size),
                start.size() - 1);
    }

    /** The layer of each free entry around the core, as far as the boundary layer. */
    private static int[] layers(SmoothSubdomain subdomain, Exchange exchange, int boundaryLayer) {
        Sparsity pattern = subdomain.problem().terms().sparsity();
        double[] owners = exchange.read(0, subdomain.problem().reach(), READ);
        Neighbourhood near = new Neighbourhood(Graph.ofEdges(pattern.free(), pattern.first(), pattern.second()));
        near.around(
                IntStream.range(0, pattern.free())
                        .filter(i -> owners[i] == subdomain.number())
                        .toArray(),
                0);
        int[] layers = new int[pattern.free()];
        Arrays.fill(layers, boundaryLayer);
        for (int layer = 0, from = 0; layer < boundaryLayer; layer++) {
            for (; from < near.size(); from++) {
                layers[near.member(from)] = layer;
            }
            near.grow();
        }
        return layers;
    }

    private static double[] depths(int[] layers, int overlap) {
        return Arrays.stream(layers)
                .mapToDouble(layer -> Math.max(0, overlap + 1 - layer))
                .toArray();
    }

    /** Sums the depths within the overlap. The partition of unity is each subdomain's share of that sum. */
    private record WeightsTask(int overlap) implements SummingTask<SmoothSubdomain> {

        @Override
        public void run(SmoothSubdomain subdomain, Exchange exchange, double[] none) {
            LocalProblem local = subdomain.problem();
            exchange.add(0, local.reach(), local.free(), depths(layers(subdomain, exchange, overlap + 1), overlap));
        }
    }

    private record EigenfunctionsTask(int overlap, int boundaryLayer, int most)
            implements Task<SmoothSubdomain, ArrayList<Functions>> {

        @Override
        public ArrayList<Functions> emptyTally() {
            return new ArrayList<>();
        }

        @Override
        public void run(SmoothSubdomain subdomain, Exchange exchange, ArrayList<Functions> found) {
            int[] reach = subdomain.problem().reach();
            int[] layers = layers(subdomain, exchange, boundaryLayer);
            double[] unity = depths(layers, overlap);
            int[] support =
                    IntStream.range(0, unity.length).filter(i -> unity[i] > 0).toArray();
            double[] totals = exchange.read(1, reach, READ);
            Arrays.stream(support).forEach(i -> unity[i] /= totals[i]);
            Terms terms = subdomain.problem().terms();
            double[] gradient = exchange.workspace().doubles(GRADIENT, reach.length);
            SymmetricMatrix matrix = terms.linearise(exchange.read(2, reach, READ), 1, gradient, exchange.workspace());
            int[] held = Arrays.stream(layers)
                    .map(layer -> layer == boundaryLayer ? 1 : 0)
                    .toArray();
            found.add(new Functions(
                    subdomain.number(),
                    Arrays.stream(support).map(i -> reach[i]).toArray(),
                    new SpectralBasis(matrix, matrix.freeRows(), held, unity)
                            .find(most, subdomain.number()).stream()
                                    .map(function -> Dense.pick(function, support))
                                    .collect(Collectors.toCollection(ArrayList::new))));
        }

        @Override
        public void merge(ArrayList<Functions> found, ArrayList<Functions> later) {
            found.addAll(later);
        }
    }
}
