package io.schwarz.internal.solvers.schwarz.estimate;

import io.schwarz.internal.solvers.linear.Inverse;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.correction.Subspaces;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.problem.Conditioning;
import io.schwarz.internal.solvers.schwarz.problem.Problem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.space.SavedState;
import java.util.Arrays;
import java.util.List;

/**
 * Estimates how far an iterate is from the minimiser, entry by entry. With the part d of the Newton step that conjugate
 * gradients have found, and their next correction z, that is
 *
 * <pre>{@code
 * shortfall (2 |d| + K |z|)
 * }</pre>
 *
 * K is how much larger than its correction an error can be. No residual shows an error that the subspaces cannot
 * express, so unless the problem is benign, K is measured: conjugate gradients must reduce a random test vector to 0.
 */
public final class SolutionError<V> {

    /**
     * What is known of an iterate.
     *
     * @param error the largest error of an entry, over the solution's range; infinite if it cannot be bounded
     * @param gain how far the energy can still fall, at least
     * @param atRounding whether the error is down to the rounding of the solution's entries
     */
    public record Estimate(double error, double gain, boolean atRounding) {}

    private final Engine<SmoothSubdomain, V> engine;
    private final Subspaces<V> space;
    private final BlockVectors<V> vectors;
    private final Problem problem;

    /** K as measured: infinite if the test vector was not reduced, and 0 before any test. */
    private double measuredRatio;

    private int measuredSteps;

    public SolutionError(Subspaces<V> space) {
        this.engine = space.engine();
        this.space = space;
        this.vectors = space.vectors();
        this.problem = engine.splitting().problem();
    }

    /** Whether the problem is benign, and has the coarse space that this relies on. */
    public boolean isBenign() {
        return conditioning().benign()
                && (engine.splitting().coarseSize() > 0 || engine.splitting().subdomains() == 1);
    }

    /** The largest difference between two solutions, with their rounding, over the range of the first. */
    public double between(V u, V other) {
        List<Extent> extents = Extent.ofPointAndMove(engine, u, other);
        return (extents.get(1).step() + Math.ulp(size(extents.get(0))))
                / extents.get(0).range();
    }

    private double size(Extent extent) {
        return Math.abs(problem.scaling().level()) + extent.departure();
    }

    public boolean isQuadratic() {
        return problem.isQuadratic();
    }

    public Conditioning conditioning() {
        return problem.conditioning();
    }

    /**
     * Refines the estimate until it is within the goal, or clearly is not.
     *
     * @param condition the ratio of the energy's error to the decrement, as far as the run has shown it
     * @param steps the most steps to spend
     * @param whole whether an error beyond the goal must be found in full, or a part of it will do
     */
    public Estimate of(V iterate, double goal, double condition, int steps, boolean whole) {
        V u = iterate;
        V mask = null;
        double toBounds = 0;
        if (vectors.isBounded()) {
            // Some methods only approach a bound, so an entry that the local corrections take to its bound is fixed
            // there.
            V z = space.local(iterate, Engine.ALL_COLOURS).sum();
            V reached = vectors.advance(iterate, 1, z);
            mask = vectors.times(vectors.inactiveSet(reached, z), vectors.offKinks(iterate, z));
            V move = vectors.clip(iterate, z);
            move = vectors.minus(move, vectors.times(move, mask));
            toBounds = Extent.of(engine, move).step();
            u = toBounds == 0 ? iterate : vectors.advance(iterate, 1, move);
        }
        NewtonSystem<V> system = new NewtonSystem<>(engine, space.coarseProblem(), u, mask);
        Extent extent = Extent.of(engine, iterate);
        double size = size(extent);
        ErrorBudget budget = new ErrorBudget(size, extent.departure(), extent.range(), goal);
        double allowed = budget.allowed() - toBounds;
        double ratio = isBenign() ? Inverse.UNSEEN * Math.max(1, condition) : testedRatio(system, steps);

        int coarseSize = engine.splitting().coarseSize();
        Refinement<V> newton = new Refinement<>(system, vectors, system.gradient(), vectors.minus(u, u), coarseSize);
        double first = newton.correction().norm();
        double found = 0;
        double rest = first == 0 ? 0 : ratio * first * extent.unit();
        double shortfall = conditioning().shortfall();
        int least = isBenign() || engine.splitting().subdomains() == 1 || !Double.isFinite(rest)
                ? 0
                : ErrorBudget.LEAST_STEPS;
        for (int step = 0;
                step < steps
                        && (step < least || ErrorBudget.isOpen(found, rest, allowed / shortfall))
                        && newton.advance();
                step++) {
            Extent d = newton.solution();
            ratio = Math.max(ratio, ErrorBudget.MARGIN * d.norm() / first);
            found = ErrorBudget.MARGIN * d.step();
            rest = !whole && shortfall * found > allowed
                    ? 0
                    : ratio * newton.correction().norm() * extent.unit();
        }
        double error = toBounds + shortfall * (found + rest);
        boolean vanished = error > allowed
                && error <= ErrorBudget.ULPS * size
                && size <= Math.ulp(Extent.of(engine, vectors.start()).step());
        return new Estimate(budget.relative(error), newton.gain(), error <= budget.rounding() || vanished);
    }

    /** K, from a test vector. A failed test is repeated only when twice as many steps are allowed. */
    private double testedRatio(NewtonSystem<V> system, int steps) {
        if (measuredRatio == 0 || (Double.isInfinite(measuredRatio) && steps >= 2 * measuredSteps)) {
            measuredRatio = solveTestVector(system, steps);
            measuredSteps = steps;
        }
        return measuredRatio;
    }

    private double solveTestVector(NewtonSystem<V> system, int steps) {
        Refinement<V> removal = new Refinement<>(
                system, vectors, null, system.noise(), engine.splitting().coarseSize());
        return removal.errorRatio(
                steps,
                () -> removal.solution().norm()
                        <= Inverse.GONE / Math.sqrt(problem.scaling().length()),
                () -> removal.solution().norm() / removal.correction().norm());
    }

    /**
     * A size of the energy that no added constant in it or in u can change: v'Hv / 2, where v is u less its middle
     * value. It is NaN if the energy is not defined near u.
     */
    public double energyScale(V u) {
        Extent extent = Extent.of(engine, u);
        double middle = extent.range() == 0 ? 0 : (extent.least() + extent.most()) / 2;
        int length = problem.scaling().length();
        V variation = engine.map(List.of(u), (block, in) -> {
            double[] values = new double[in.get(0).length];
            Arrays.setAll(values, i -> block.globalIndex(i) < length ? in.get(0)[i] - middle : 0);
            return values;
        });
        double t = 1e-3;
        double[] changes = space.energy().changes(u, variation, t, -t);
        return (changes[0] + changes[1]) / (2 * t * t);
    }

    public void note(SavedState<?> notes) {
        notes.put("planted", measuredRatio, measuredSteps);
    }

    public void recall(SavedState<?> notes) {
        measuredRatio = notes.values("planted")[0];
        measuredSteps = (int) notes.values("planted")[1];
    }
}
