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
 * Minimises a quadratic plus the sum of some {@link ConjugateTerms} psi_j(b_j . v + offset_j).
 *
 * <p>With such terms, the vector goes on after v with the parameters of a round: each term's centre, the proximal
 * weight, and one number for the outer loop's own use. If the terms have offsets, those follow, and then one more
 * number for each unknown, which is also the outer loop's.
 */
public final class SparseProblem implements SmoothProblem {
    private static final long serialVersionUID = 1;

    /** A larger matrix is split as finely as a well-conditioned one, so that its factors take less memory. */
    private static final int LARGEST_ILL_CONDITIONED = 300_000;

    final Quadratic quadratic;
    final SparseRows a;
    final double[] b;
    final @Nullable ConjugateTerms conjugates;

    /** A typical flow, which scales the curvature that terms on their bounds are given; 0 if A keeps H definite. */
    final double softness;

    private final Bounds bounds;
    private final double firstProximal;
    private final double[] firstOffsets;
    private final transient @Nullable OuterLoop outerLoop;
    private int[] globalIndices = {};

    public SparseProblem(Quadratic quadratic) {
        this(quadratic, null, 0, new double[0], 0, null);
    }

    public SparseProblem(
            Quadratic quadratic,
            @Nullable ConjugateTerms conjugates,
            double firstProximal,
            double[] firstOffsets,
            double softness,
            @Nullable OuterLoop outerLoop) {
        this.quadratic = quadratic;
        this.a = quadratic.a();
        this.b = quadratic.b();
        this.bounds = quadratic.bounds();
        this.conjugates = conjugates;
        this.firstProximal = firstProximal;
        this.firstOffsets = firstOffsets;
        this.softness = softness;
        this.outerLoop = outerLoop;
    }

    @Override
    public int size() {
        return sizeInFormat1() + (hasOffsets() ? firstOffsets.length + b.length : 0);
    }

    @Override
    public int sizeInFormat1() {
        return b.length + (conjugates == null ? 0 : conjugates.count() + 2);
    }

    public boolean hasOffsets() {
        return firstOffsets.length > 0;
    }

    public int proximalEntry() {
        return sizeInFormat1() - 2;
    }

    public int offsetEntry(int term) {
        return sizeInFormat1() + term;
    }

    @Override
    public AffineScaling scaling() {
        return quadratic.scaling();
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
        return conjugates == null;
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
        return quadratic.squares() && conjugates == null ? 0 : Double.NEGATIVE_INFINITY;
    }

    @Override
    public @Nullable OuterLoop outerLoop() {
        return outerLoop;
    }

    @Override
    public Bounds bounds(int from, int to) {
        return bounds.range(from, to);
    }

    @Override
    public double[] start(int from, int to) {
        double[] start = new double[to - from];
        if (conjugates != null && from <= proximalEntry() && proximalEntry() < to) {
            start[proximalEntry() - from] = firstProximal;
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
        return conjugates == null ? Optional.of(View::new) : Optional.empty();
    }

    /**
     * Spectral functions of a structure gain much energy when they are cut off at active bounds. So under bounds they
     * help only in diffusion.
     */
    @Override
    public Optional<Supplier<OnGraph>> enrichable() {
        return conjugates == null
                        && !quadratic.semidefinite()
                        && (!isBounded() || (!conditioning().benign() && Definiteness.isDominant(a, a.diagonal())))
                ? Optional.of(View::new)
                : Optional.empty();
    }

    /** An unknown's index in the whole problem, of which this may be a region. */
    int globalIndex(int unknown) {
        return globalIndices.length == 0 ? unknown : globalIndices[unknown];
    }

    /** For each unknown, the conjugate terms that read it. */
    private SparseRows termsAt() {
        return conjugates == null
                ? SparseRows.empty(b.length)
                : conjugates.forms().transposed(b.length);
    }

    /** A + B'B, where B holds the linear forms. It has the pattern of the Hessian. */
    private SparseRows couplings() {
        return conjugates == null
                ? a
                : a.plus(1, termsAt().times(conjugates.forms()).sorted());
    }

    private boolean isIllConditioned() {
        return conjugates != null
                || ((!isBounded() || (!quadratic.semidefinite() && bounds.kinks().length == 0))
                        && b.length <= LARGEST_ILL_CONDITIONED
                        && !Definiteness.isDominant(a, a.diagonal()));
    }

    private MatrixGraph.Assembler assembler() {
        SparseRows termsAt = termsAt();
        return (near, inner, reach) -> new SparseTerms(this, termsAt, near, inner, reach);
    }

    private final class View extends MatrixGraph implements OnGraph.Divisible {
        View() {
            super(couplings(), bounds, SparseProblem.this::isIllConditioned, SparseProblem.this::assembler);
        }

        @Override
        public SmoothProblem restrictedTo(Neighbourhood near) {
            SparseProblem region = new SparseProblem(quadratic.restrictedTo(near));
            region.globalIndices = near.members();
            return region;
        }
    }
}
