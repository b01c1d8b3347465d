package io.schwarz.internal.solvers.sparse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.Definiteness;
import io.schwarz.internal.solvers.problem.Bounds;
import io.schwarz.internal.solvers.problem.Problem;
import io.schwarz.internal.solvers.problem.Rounds;
import io.schwarz.internal.solvers.problem.Splitting;
import org.jspecify.annotations.Nullable;

/**
 * Minimises constant + v'Av / 2 - b'v + sum of psi_j(b_j . v) + G(v). With responses, the vector goes on after v with
 * the parameters of a round: their centres, the tie, and one number that the rounds keep for themselves.
 */
final class SparseProblem implements Problem {
    private static final long serialVersionUID = 1;

    final SparseRows a;
    final double[] b;
    final double constant;
    final @Nullable Responses responses;

    /** The size of a flow, by which responses on their bounds soften the Hessian; or 0 if A keeps it definite. */
    final double softness;

    /** Whether A may be singular, as in least squares, which alone have a constant. */
    final boolean semidefinite;

    private final Bounds bounds;
    private final double firstTie;
    private final transient @Nullable Rounds rounds;

    /** A quadratic within bounds. */
    SparseProblem(SparseRows a, double[] b, double constant, Bounds bounds) {
        this(a, b, constant, bounds, null, 0, 0, null);
    }

    SparseProblem(
            SparseRows a,
            double[] b,
            double constant,
            Bounds bounds,
            @Nullable Responses responses,
            double firstTie,
            double softness,
            @Nullable Rounds rounds) {
        this.a = a;
        this.b = b;
        this.constant = constant;
        this.semidefinite = constant > 0;
        this.bounds = bounds;
        this.responses = responses;
        this.firstTie = firstTie;
        this.softness = softness;
        this.rounds = rounds;
    }

    @Override
    public int size() {
        return b.length + (responses == null ? 0 : responses.count() + 2);
    }

    @Override
    public int unknowns() {
        return b.length;
    }

    @Override
    public boolean isQuadratic() {
        return responses == null;
    }

    @Override
    public boolean isBounded() {
        return !bounds.isEmpty();
    }

    @Override
    public double scale() {
        return constant;
    }

    @Override
    public double floor() {
        return semidefinite && responses == null ? 0 : Double.NEGATIVE_INFINITY;
    }

    @Override
    public @Nullable Rounds rounds() {
        return rounds;
    }

    double kink(int entry) {
        return bounds.kink(entry);
    }

    @Override
    public Bounds bounds(int from, int to) {
        Bounds range = bounds.at(to - from, i -> Math.min(from + i, b.length - 1));
        for (int i = Math.max(from, b.length); i < to && isBounded(); i++) {
            range.lower()[i - from] = Double.NEGATIVE_INFINITY;
            range.upper()[i - from] = Double.POSITIVE_INFINITY;
        }
        return range;
    }

    @Override
    public double[] start(int from, int to) {
        double[] start = new double[to - from];
        if (responses != null && from <= size() - 2 && size() - 2 < to) {
            start[size() - 2 - from] = firstTie;
        }
        return start;
    }

    @Override
    public int directLimit() {
        return 30_000;
    }

    @Override
    public Splitting split(Layout layout) {
        SparseRows couplings = responses == null
                ? a
                : a.plus(
                        1,
                        responses
                                .forms()
                                .transposed(b.length)
                                .times(responses.forms())
                                .sorted());
        boolean stiff =
                responses != null || (!isBounded() && b.length <= 300_000 && !Definiteness.isDominant(a, a.diagonal()));
        return GraphSplitter.split(this, couplings, bounds, stiff, layout, () -> {
            SparseRows atUnknowns = responses == null
                    ? SparseRows.empty(b.length)
                    : responses.forms().transposed(b.length);
            return (near, inner, reach) -> new SparseTerms(this, atUnknowns, near, inner, reach);
        });
    }
}
