package io.schwarz.internal.solvers.schwarz.coarse;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.solvers.kernel.Workspace;
import io.schwarz.internal.solvers.linear.Sparsity;
import io.schwarz.internal.solvers.linear.SymmetricMatrix;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.direct.Factor;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.assembly.SummedEnergy;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.engine.SummingTask;
import io.schwarz.internal.solvers.schwarz.engine.VectorBlock;
import io.schwarz.internal.solvers.schwarz.newton.ModelSolver;
import io.schwarz.internal.solvers.schwarz.newton.Newton;
import io.schwarz.internal.solvers.schwarz.newton.NodalBasis;
import io.schwarz.internal.solvers.schwarz.newton.Subproblem;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Hierarchy;
import io.schwarz.internal.solvers.schwarz.problem.LocalSolver;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import io.schwarz.internal.solvers.schwarz.problem.Smooth;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises over the coarse space, whose functions are the columns of P. The subdomains sum the coarse gradient and
 * Hessian, and the driver solves only the small system.
 */
public final class CoarseProblem<V> {
    /** A direction depends on the others if less than this share of its energy lies outside their span. */
    private static final double DEPENDENT = 1e-11;

    private static final int SMALL = 200_000;

    /**
     * The minimum of a quadratic model.
     *
     * @param weights the factor of each direction
     * @param coefficients the factor of each coarse function
     * @param gain how far the model falls
     */
    public record ModelStep(double[] weights, double[] coefficients, double gain) {}

    private record Model(QuadraticModelTask.Sums sums, SymmetricMatrix matrix) {}

    /** The model at some coefficients, which was computed ahead of time in an earlier pass. */
    private record Prefetched(double[] c, double damping, Model model) {}

    private final Engine<SmoothSubdomain, V> engine;
    private final BlockVectors<V> vectors;
    private final SummedEnergy<V> energy;
    private final int size;
    private final int levels;
    private final Workspace workspace = new Workspace();
    private @Nullable CoarsePattern pattern;
    private @Nullable SymmetricMatrix constantMatrix;
    private @Nullable NodalBasis nodalBasis;

    /** The coarse matrix is solved by multigrid on {@code levels} levels of its own, or factorised if that is 1. */
    public CoarseProblem(Engine<SmoothSubdomain, V> engine, int levels) {
        this.levels = levels;
        this.engine = engine;
        this.vectors = new BlockVectors<>(engine);
        this.energy = new SummedEnergy<>(engine);
        this.size = engine.splitting().coarseSize();
    }

    /** The correction P c that minimises E(v + P c), with each c_k kept so small that no bound can break. */
    public Space.Correction<V> correct(V v, LocalSolver solver) {
        return correct(v, solver, new Restricted(v));
    }

    /** The outcome of a task at some point, and the coarse correction there. */
    public record Fused<V>(Engine.Outcome<V, double[]> outcome, Space.Correction<V> coarse) {}

    /** The same correction, whose first pass also runs another task. */
    public synchronized Fused<V> correctFused(V v, LocalSolver solver, SummingTask<SmoothSubdomain> task) {
        Restricted restricted = new Restricted(v);
        Engine.Outcome<V, double[]> outcome = restricted.prefetch(
                task, List.of(v), new double[size], energy.isQuadratic() ? 0 : Newton.FIRST_DAMPING);
        return new Fused<>(outcome, correct(v, solver, restricted));
    }

    private synchronized Space.Correction<V> correct(V v, LocalSolver solver, Restricted restricted) {
        double[] c = new double[size];
        LocalSolver own =
                solver.steps().isGradient() ? new LocalSolver(LocalSteps.ADAPTIVE, solver.damping(), false) : solver;
        double change = new Subproblem(restricted, size, bounds(v), ModelSolver.DIRECT, nodalBasis(v))
                .correct(new double[size], own, c, workspace);
        return new Space.Correction<>(vectors.prolong(c, new double[0], List.of()), -change);
    }

    /** Whether a pass over the subdomains takes about as long to start as to do. */
    public boolean isSmall() {
        return engine.splitting().problem().size() < SMALL;
    }

    /** The nodal subspaces within the coarse space, if the decomposition is nodal. They need its matrix's pattern. */
    private @Nullable NodalBasis nodalBasis(V v) {
        Hierarchy hierarchy = engine.splitting().hierarchy();
        if (nodalBasis == null && hierarchy != null) {
            nodalBasis = new NodalBasis(
                    hierarchy.hats(),
                    hierarchy.colours(),
                    model(v, List.of(), size, null, 0).matrix.sparsity());
        }
        return nodalBasis;
    }

    /**
     * Minimises the quadratic model of F at u over at most two directions and, if asked, the coarse functions times a
     * mask. The coarse unknowns are eliminated first, which leaves a Schur complement S of the directions.
     */
    public synchronized ModelStep minimiseModel(
            V u, List<V> directions, boolean withCoarse, @Nullable V mask, double damping) {
        int count = directions.size();
        int n = withCoarse ? size : 0;
        Model model = model(u, directions, n, mask, damping);
        double[][] gradients = new double[count + 1][];
        double[][] solved = new double[count + 1][];
        Factor factor = model.matrix.factor(workspace);
        for (int j = 0; j <= count; j++) {
            gradients[j] = Arrays.copyOfRange(model.sums.alongCoarse, j * n, (j + 1) * n);
            solved[j] = gradients[j].clone();
            factor.solve(solved[j], workspace);
        }
        double[][] schur = new double[count][count + 1]; // with the reduced gradient as column 0
        for (int k = 0; k < count; k++) {
            for (int j = 0; j <= count; j++) {
                schur[k][j] = model.sums.alongDirections[j * count + k] - Dense.dot(gradients[k + 1], solved[j], n);
            }
        }
        double[] weights = eliminate(schur, model.sums.alongDirections);
        double[] c = new double[n];
        for (int j = 0; j <= count; j++) {
            for (int i = 0; i < n; i++) {
                c[i] -= (j == 0 ? 1 : weights[j - 1]) * solved[j][i];
            }
        }
        double slope = Dense.dot(model.sums.alongDirections, weights, count) + Dense.dot(gradients[0], c, n);
        return new ModelStep(weights, c, -slope / 2);
    }

    /** P'HP at u without damping, where the rows of P are multiplied by a mask. */
    public synchronized SymmetricMatrix matrix(V u, @Nullable V mask) {
        return constantMatrix != null && mask == null
                ? constantMatrix
                : model(u, List.of(), size, mask, Smooth.UNDAMPED).matrix;
    }

    /** Solves S w = -g by Gauss-Jordan steps. A direction that depends on the others gets the weight 0. */
    private static double[] eliminate(double[][] schur, double[] original) {
        int count = schur.length;
        boolean[] kept = new boolean[count];
        for (int k = 0; k < count; k++) {
            kept[k] = schur[k][k + 1] > DEPENDENT * Math.abs(original[(k + 1) * count + k]);
            for (int other = 0; other < count && kept[k]; other++) {
                double factor = other == k ? 0 : schur[other][k + 1] / schur[k][k + 1];
                for (int j = 0; j <= count; j++) {
                    schur[other][j] -= factor * schur[k][j];
                }
            }
        }
        return IntStream.range(0, count)
                .mapToDouble(k -> kept[k] ? -schur[k][0] / schur[k][k + 1] : 0)
                .toArray();
    }

    private Model model(V u, List<V> directions, int n, @Nullable V mask, double damping) {
        List<V> inputs = new ArrayList<>(List.of(u));
        inputs.addAll(directions);
        if (mask != null) {
            inputs.add(mask);
        }
        QuadraticModelTask task = task(directions.size(), n, mask != null, damping);
        return model(task, engine.run(task, inputs).tally());
    }

    private QuadraticModelTask task(int directions, int n, boolean masked, double damping) {
        boolean known = n == 0 || (constantMatrix != null && !masked);
        return new QuadraticModelTask(directions, n, damping, masked, !known, !known && pattern == null);
    }

    private Model model(QuadraticModelTask task, QuadraticModelTask.Sums sums) {
        if (!task.withMatrix()) {
            return new Model(
                    sums,
                    task.coarseSize() == 0
                            ? new SymmetricMatrix(new Sparsity(0, 0, new Numbering()))
                            : Objects.requireNonNull(constantMatrix));
        }
        pattern = pattern == null ? new CoarsePattern(size, sums.pattern) : pattern;
        SymmetricMatrix matrix = pattern.assemble(sums.entries).onLevels(levels);
        constantMatrix = energy.isQuadratic() && !task.masked() ? matrix.freeze() : constantMatrix;
        return new Model(sums, matrix);
    }

    /** The bounds max(lower - v) &lt;= c_k &lt;= min(upper - v), over the entries where function k is positive. */
    private Bounds bounds(V v) {
        if (!vectors.isBounded()) {
            return Bounds.NONE;
        }
        List<Bounds> blocks = engine.collect(List.of(v), (block, in) -> blockBounds(block, in.get(0)));
        Bounds bounds = blocks.get(0);
        for (Bounds block : blocks) {
            Arrays.setAll(bounds.lower(), k -> Math.max(bounds.lower()[k], block.lower()[k]));
            Arrays.setAll(bounds.upper(), k -> Math.min(bounds.upper()[k], block.upper()[k]));
        }
        return bounds;
    }

    private static Bounds blockBounds(VectorBlock block, double[] v) {
        CoarseSpace space = block.coarse();
        double[] lower = new double[space.size()];
        double[] upper = new double[space.size()];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        int[] functions = new int[space.longestRow()];
        double[] values = new double[space.longestRow()];
        for (int i = 0; i < v.length; i++) {
            for (int k = space.row(block.from() + i, functions, values) - 1; k >= 0; k--) {
                lower[functions[k]] =
                        Math.max(lower[functions[k]], block.bounds().linearFrom(i, v[i]) - v[i]);
                upper[functions[k]] =
                        Math.min(upper[functions[k]], block.bounds().linearTo(i, v[i]) - v[i]);
            }
        }
        return new Bounds(lower, upper);
    }

    /** F(v + P c) as a function of c. A change is always asked for at the point that was last linearised. */
    private final class Restricted implements Smooth {
        private final V origin;
        private V point;
        private @Nullable V direction;
        private double damped;
        private @Nullable Prefetched prefetched;

        Restricted(V origin) {
            this.origin = origin;
            this.point = origin;
        }

        @Override
        public boolean isQuadratic() {
            return energy.isQuadratic();
        }

        @Override
        public SymmetricMatrix linearise(double[] c, double damping, double[] gradient, Workspace unused) {
            boolean atOrigin = Dense.dot(c, c, size) == 0;
            point = atOrigin ? origin : vectors.prolong(c.clone(), new double[] {1}, List.of(origin));
            direction = null;
            damped = damping;
            Model model = prefetched != null
                            && prefetched.damping == damping
                            && Arrays.equals(prefetched.c, 0, size, c, 0, size)
                    ? prefetched.model
                    : model(point, List.of(), size, null, damping);
            System.arraycopy(model.sums.alongCoarse, 0, gradient, 0, size);
            return model.matrix;
        }

        @Override
        public double change(double[] c, double[] d, double t, Workspace unused) {
            direction = direction == null ? vectors.prolong(d.clone(), new double[0], List.of()) : direction;
            if (!isSmall() || energy.isQuadratic()) {
                return energy.change(point, direction, t);
            }
            double[] next = Dense.combine(1, Arrays.copyOf(c, size), t, d);
            List<V> inputs = List.of(vectors.prolong(next, new double[] {1}, List.of(origin)), point, direction);
            return prefetch(
                            new SummedEnergy.Changes(1, new int[1], new double[] {t}),
                            inputs,
                            next,
                            Newton.nextDamping(damped, t))
                    .tally()[0];
        }

        /** Runs a task, and in the same pass the model at its first input, which has these coefficients. */
        Engine.Outcome<V, double[]> prefetch(
                SummingTask<SmoothSubdomain> first, List<V> inputs, double[] c, double damping) {
            QuadraticModelTask task = task(0, size, false, damping);
            Engine.Outcome<V, FusedTask.Tallies<double[], QuadraticModelTask.Sums>> outcome =
                    engine.run(new FusedTask<>(first, task), inputs);
            QuadraticModelTask.Sums sums = outcome.tally().second;
            prefetched = sums == null ? null : new Prefetched(c, damping, model(task, sums));
            return new Engine.Outcome<>(outcome.vectors(), outcome.tally().first);
        }
    }
}
