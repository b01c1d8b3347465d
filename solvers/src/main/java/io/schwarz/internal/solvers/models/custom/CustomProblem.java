package io.schwarz.internal.solvers.models.custom;

import io.schwarz.ConvexProblem;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.sparse.MatrixGraph;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A user's {@link ConvexProblem}, split along the graph of its terms. */
public final class CustomProblem implements SmoothProblem {
    private static final long serialVersionUID = 1;
    private static final int WIDEST_TERM = 1000;

    private final ConvexProblem energy;
    private final SparseRows terms; // with ones at the unknowns of each, in the user's order
    private final Bounds bounds;
    private final double[] start;
    private final double meanDiagonal;
    private final double scale;
    private final transient SparseRows couplings;

    /** Evaluates every term at the start, and throws an {@link InputException} at the first fault. */
    public CustomProblem(ConvexProblem energy) {
        this.energy = energy;
        int size = energy.unknowns();
        if (size < 1 || energy.terms() < 1) {
            throw new InputException("A problem needs an unknown and a term.");
        }
        Bounds given = new Bounds(
                IntStream.range(0, size).mapToDouble(energy::lower).toArray(),
                IntStream.range(0, size).mapToDouble(energy::upper).toArray(),
                l1Weights(energy));
        start = IntStream.range(0, size)
                .mapToDouble(i -> given.clip(i, energy.start(i)))
                .toArray();
        IntStream.range(0, size)
                .filter(i -> !(given.lower()[i] <= given.upper()[i]) || !Double.isFinite(start[i]))
                .findFirst()
                .ifPresent(i -> {
                    throw new InputException("Unknown " + i + " has no finite start within its bounds, which are "
                            + given.lower()[i] + " and " + given.upper()[i] + ".");
                });
        bounds = given.kinks().length > 0
                        || DoubleStream.concat(Arrays.stream(given.lower()), Arrays.stream(given.upper()))
                                .anyMatch(Double::isFinite)
                ? given
                : Bounds.NONE;
        terms = pattern(energy);
        Triplets entries = new Triplets();
        TermEvaluator value = new TermEvaluator(energy);
        double total = l1At(start);
        for (int term = 0; term < terms.rows(); term++) {
            int from = terms.start()[term];
            total += Math.abs(value.checked(term, terms.columns(), from, terms.start()[term + 1], start));
            for (int i = 0; i < value.width(); i++) {
                for (int j = 0; j < value.width(); j++) {
                    entries.add(terms.columns()[from + i], terms.columns()[from + j], value.second(i, j));
                }
            }
        }
        SparseRows hessian = entries.toRows(size);
        scale = total;
        meanDiagonal = Arrays.stream(hessian.diagonal())
                .filter(entry -> entry > 0)
                .average()
                .orElse(1);
        for (int i = 0; i < size; i++) { // a coupling that vanishes at the start may not stay so
            int count = hessian.start()[i + 1] - hessian.start()[i];
            for (int e = hessian.start()[i]; e < hessian.start()[i + 1]; e++) {
                hessian.values()[e] += 1e-6 * meanDiagonal * (hessian.columns()[e] == i ? count - 1 : -1);
            }
        }
        couplings = hessian;
    }

    /** The weight of each unknown, or an empty array if all are 0. */
    private static double[] l1Weights(ConvexProblem energy) {
        double[] weights =
                IntStream.range(0, energy.unknowns()).mapToDouble(energy::l1).toArray();
        for (int i = 0; i < weights.length; i++) {
            if (!(weights[i] >= 0 && Double.isFinite(weights[i]))) {
                throw new InputException("Unknown " + i + " has the L1 weight " + weights[i]
                        + ", but it must be finite and at least 0.");
            }
        }
        return Arrays.stream(weights).anyMatch(weight -> weight > 0) ? weights : new double[0];
    }

    private static SparseRows pattern(ConvexProblem energy) {
        int[] first = new int[energy.terms() + 1];
        IntList all = new IntList();
        int[] seenIn = new int[energy.unknowns()];
        for (int term = 0; term + 1 < first.length; term++) {
            int[] unknowns = energy.unknownsOf(term);
            if (unknowns.length < 1 || unknowns.length > WIDEST_TERM) {
                throw new InputException("Term " + term + " has " + unknowns.length
                        + " unknowns, but must have from 1 to " + WIDEST_TERM + ".");
            }
            for (int unknown : unknowns) {
                if (unknown < 0 || unknown >= seenIn.length || seenIn[unknown] == term + 1) {
                    throw new InputException("Term " + term + " names the unknown " + unknown
                            + ", but its unknowns must be distinct, from 0 to " + (seenIn.length - 1) + ".");
                }
                seenIn[unknown] = term + 1;
            }
            all.addAll(unknowns);
            first[term + 1] = all.size();
        }
        return new SparseRows(first, all.toArray(), new double[all.size()]);
    }

    /** Refuses the energy if a run has ended very far from the start, and stalled there or could gain as much again. */
    public void requireMinimum(double[] end, boolean stalled) {
        if (IntStream.range(0, end.length)
                .anyMatch(i -> Math.abs(end[i]) > TermEvaluator.FAR * (1 + Math.abs(start[i])))) {
            double[] further = Dense.combine(2, end, -1, start);
            if (stalled
                    || valueAt(isBounded() ? bounds.project(further) : further) - valueAt(end)
                            < 0.9 * (valueAt(end) - valueAt(start))) {
                throw TermEvaluator.noMinimum();
            }
        }
    }

    private double valueAt(double[] x) {
        TermEvaluator value = new TermEvaluator(energy);
        return IntStream.range(0, terms.rows())
                        .mapToDouble(term ->
                                value.at(term, terms.columns(), terms.start()[term], terms.start()[term + 1], x, 0, x))
                        .sum()
                + l1At(x);
    }

    private double l1At(double[] x) {
        return IntStream.range(0, bounds.kinks().length)
                .mapToDouble(i -> bounds.kink(i) * Math.abs(x[i]))
                .sum();
    }

    /** How many entries the Hessian has. */
    public int storedValues() {
        return couplings.columns().length;
    }

    @Override
    public int size() {
        return start.length;
    }

    @Override
    public int unknowns() {
        return start.length;
    }

    @Override
    public boolean isQuadratic() {
        return false;
    }

    @Override
    public boolean isBounded() {
        return !bounds.isEmpty();
    }

    @Override
    public double scale() {
        return scale;
    }

    @Override
    public Bounds bounds(int from, int to) {
        return bounds.range(from, to);
    }

    @Override
    public double[] start(int from, int to) {
        return Arrays.copyOfRange(start, from, to);
    }

    @Override
    public Subdomains<SmoothSubdomain> split(Layout layout) {
        return new MatrixGraph(couplings, bounds, () -> false, () -> {
                    SparseRows termsAt = terms.transposed(size());
                    TermEvaluator value = new TermEvaluator(energy);
                    return (near, inner, reach) ->
                            new CustomTerms(terms, termsAt, value, bounds, meanDiagonal, near, inner, reach);
                })
                .split(this, layout);
    }
}
