package io.schwarz.internal.solvers.models.sparse;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.Definiteness;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Conditioning;
import io.schwarz.internal.solvers.schwarz.problem.OnGraph;
import io.schwarz.internal.solvers.schwarz.problem.OuterLoop;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a quadratic plus the sum of psi_j(b_j . v + offset_j). With responses, the vector goes on after v with the
 * parameters of a round: their centres, the tie, and one number that the rounds keep for themselves. Where responses
 * have offsets, those follow, and then a number for each unknown that the rounds keep too.
 */
public final class SparseProblem implements SmoothProblem {
    private static final long serialVersionUID = 1;

    /** A larger matrix is split as finely as a mild one, whose factors take less memory. */
    private static final int MOST_STIFF = 300_000;

    final Quadratic quadratic;
    final SparseRows a;
    final double[] b;
    final @Nullable Responses responses;

    /** The size of a flow, by which responses on their bounds soften the Hessian; or 0 if A keeps it definite. */
    final double softness;

    private final Bounds bounds;
    private final double firstTie;
    private final double[] firstOffsets;
    private final transient @Nullable OuterLoop rounds;
    private int[] names = {};

    public SparseProblem(Quadratic quadratic) {
        this(quadratic, null, 0, new double[0], 0, null);
    }

    public SparseProblem(
            Quadratic quadratic,
            @Nullable Responses responses,
            double firstTie,
            double[] firstOffsets,
            double softness,
            @Nullable OuterLoop rounds) {
        this.quadratic = quadratic;
        this.a = quadratic.a();
        this.b = quadratic.b();
        this.bounds = quadratic.bounds();
        this.responses = responses;
        this.firstTie = firstTie;
        this.firstOffsets = firstOffsets;
        this.softness = softness;
        this.rounds = rounds;
    }

    @Override
    public int size() {
        return sizeInFormat1() + (hasOffsets() ? firstOffsets.length + b.length : 0);
    }

    @Override
    public int sizeInFormat1() {
        return b.length + (responses == null ? 0 : responses.count() + 2);
    }

    public boolean hasOffsets() {
        return firstOffsets.length > 0;
    }

    public int tieEntry() {
        return sizeInFormat1() - 2;
    }

    public int offsetEntry(int response) {
        return sizeInFormat1() + response;
    }

    @Override
    public AffineScaling frame() {
        return quadratic.frame();
    }

    @Override
    public Conditioning conditioning() {
        return quadratic.conditioning();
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
        return quadratic.squares() ? quadratic.constant() : 0;
    }

    @Override
    public double floor() {
        return quadratic.squares() && responses == null ? 0 : Double.NEGATIVE_INFINITY;
    }

    @Override
    public @Nullable OuterLoop rounds() {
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
        if (responses != null && from <= tieEntry() && tieEntry() < to) {
            start[tieEntry() - from] = firstTie;
        }
        for (int i = Math.max(from, offsetEntry(0)); i < Math.min(to, offsetEntry(firstOffsets.length)); i++) {
            start[i - from] = firstOffsets[i - offsetEntry(0)];
        }
        return start;
    }

    @Override
    public int directLimit() {
        return 30_000;
    }

    @Override
    public Subdomains<SmoothSubdomain> split(Layout layout) {
        return new View().split(this, layout);
    }

    @Override
    public Optional<Supplier<OnGraph.Divisible>> divisible() {
        return responses == null ? Optional.of(View::new) : Optional.empty();
    }

    /** Cutting a structure's functions off where a bound holds strains them, so under bounds they help only in diffusion. */
    @Override
    public Optional<Supplier<OnGraph>> enrichable() {
        return responses == null
                        && !quadratic.semidefinite()
                        && (!isBounded() || (!conditioning().benign() && Definiteness.isDominant(a, a.diagonal())))
                ? Optional.of(View::new)
                : Optional.empty();
    }

    /** An unknown's number in the whole problem. */
    int name(int unknown) {
        return names.length == 0 ? unknown : names[unknown];
    }

    private SparseRows couplings() {
        return responses == null
                ? a
                : a.plus(
                        1,
                        responses
                                .forms()
                                .transposed(b.length)
                                .times(responses.forms())
                                .sorted());
    }

    private boolean isStiff() {
        return responses != null
                || ((!isBounded() || (!quadratic.semidefinite() && bounds.kinks().length == 0))
                        && b.length <= MOST_STIFF
                        && !Definiteness.isDominant(a, a.diagonal()));
    }

    private MatrixGraph.Assembler assembler() {
        SparseRows atUnknowns = responses == null
                ? SparseRows.empty(b.length)
                : responses.forms().transposed(b.length);
        return (near, inner, reach) -> new SparseTerms(this, atUnknowns, near, inner, reach);
    }

    private MatrixGraph.Assemblers assemblers() {
        return this::assembler;
    }

    private final class View extends MatrixGraph implements OnGraph.Divisible {
        View() {
            super(couplings(), bounds, SparseProblem.this::isStiff, assemblers());
        }

        @Override
        public SmoothProblem restrictedTo(Neighbourhood near) {
            SparseProblem region = new SparseProblem(quadratic.restrictedTo(near));
            region.names = near.members();
            return region;
        }
    }
}
