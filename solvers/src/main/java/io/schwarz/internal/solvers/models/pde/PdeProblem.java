package io.schwarz.internal.solvers.models.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.datasets.vtk.VtuWriter;
import io.schwarz.internal.partitioners.coarse.CoarseSpace;
import io.schwarz.internal.partitioners.coarse.GridCoarseSpace;
import io.schwarz.internal.partitioners.coarse.NestedGrids;
import io.schwarz.internal.partitioners.coarse.SmoothedAggregation;
import io.schwarz.internal.partitioners.graph.Graph;
import io.schwarz.internal.partitioners.graph.Neighbourhood;
import io.schwarz.internal.partitioners.subdomain.BoxDecomposition;
import io.schwarz.internal.partitioners.subdomain.Decomposition;
import io.schwarz.internal.partitioners.subdomain.GraphCover;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.partitioners.subdomain.MeshDecomposition;
import io.schwarz.internal.partitioners.subdomain.MeshGraph;
import io.schwarz.internal.partitioners.subdomain.Patch;
import io.schwarz.internal.partitioners.subdomain.Subdomain;
import io.schwarz.internal.solvers.linear.Scaling;
import io.schwarz.internal.solvers.schwarz.newton.ModelSolver;
import io.schwarz.internal.solvers.schwarz.newton.NewtonProblem;
import io.schwarz.internal.solvers.schwarz.newton.NodalBasis;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Conditioning;
import io.schwarz.internal.solvers.schwarz.problem.Hierarchy;
import io.schwarz.internal.solvers.schwarz.problem.LocalProblem;
import io.schwarz.internal.solvers.schwarz.problem.OnGraph;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import io.schwarz.internal.solvers.schwarz.problem.Subdomains;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An equation on a domain, as a problem for the framework. A vector holds u less a constant level at every node,
 * including the fixed ones.
 */
public final class PdeProblem implements SmoothProblem {
    private static final long serialVersionUID = 1;

    /** Below this contrast, a spectral coarse space would not speed up a slow run. */
    private static final double ENRICHED_CONTRAST = 1e3;

    /** Multigrid within a box beats a factor once the box and the whole grid have this many nodes. */
    private static final int LARGE_BOX_2D = 30_000;

    private static final int LARGE_BOX_3D = 3000;
    private static final int LARGE_GRID = 100_000;

    /** The most unknowns whose factor is cheap in 3-D. */
    private static final int DIRECT_LIMIT_3D = 12_000;

    private final Domain domain;
    private final Equation equation;
    private final Piecewise coefficient;
    private final Piecewise source;
    private final RobinTerm robin;
    private final Constraints constraints;
    private final DataScales scales;

    /** Whether a potential or the density reads u itself. */
    private final boolean readsU;

    /** Checks the equation's data on the whole domain, and throws an {@link InputException} at the first fault. */
    public PdeProblem(Domain domain, Equation equation) {
        this.domain = domain;
        this.equation = equation;
        this.coefficient = new Piecewise(domain, OptionNames.subject("coefficient"), equation.coefficients(), true);
        this.source = new Piecewise(domain, OptionNames.subject("source"), equation.sources(), false);
        NaturalBoundary natural = new NaturalBoundary(domain, equation.natural());
        Integrand density = equation.densityOn(domain);
        this.readsU = equation.hasPotential() || (density != null && density.readsU());
        this.constraints = new Constraints(domain, equation, natural, () -> floatingLevel(natural));
        this.robin = RobinTerm.of(domain, natural, constraints.level());
        this.scales = DataScales.of(domain, equation, coefficient, source, constraints, natural);
        // A density that is linear in u is one more load. It holds nothing, but may press u against an obstacle.
        boolean held = density != null && density.readsU() && (density.isNonlinearInU() || constraints.isBounded());
        if (!equation.hasPotential() && !held) {
            Coercivity.require(domain, source, constraints, natural);
        }
    }

    /**
     * The level of a problem without fixed nodes. With only Robin conditions, u may be far larger than its variation.
     */
    private double floatingLevel(NaturalBoundary natural) {
        if (natural.mostTransfer == 0 || readsU || equation.lower() != null || equation.upper() != null) {
            return Constraints.level(natural.ambients().toArray());
        }
        IntToDoubleFunction values = source.atCentres(domain);
        return natural.balance(IntStream.range(0, domain.cellCount())
                .mapToDouble(cell -> values.applyAsDouble(cell)
                        * (domain instanceof Mesh mesh ? mesh.measure(cell) : 1.0 / domain.cellCount()))
                .sum());
    }

    /** The flux in each cell, from a vector's entries, for one thread. */
    public VtuWriter.Flux fluxes(IntToDoubleFunction v) {
        return new Fluxes(domain, equation, coefficient, v, constraints.level());
    }

    public Outflow outflow() {
        return new Outflow(domain, equation, constraints.level());
    }

    private PdeProblem(PdeProblem whole, Mesh region, int[] nodes, int[] cells) {
        this.domain = region;
        this.equation = whole.equation;
        this.coefficient = whole.coefficient.restrictedTo(cells);
        this.constraints = new Constraints(whole.constraints, region, nodes);
        this.scales = whole.scales;
        this.readsU = whole.readsU;
        this.source = whole.source.restrictedTo(cells);
        this.robin = whole.robin.on(nodes, null);
    }

    @Override
    public int size() {
        return domain.nodeCount();
    }

    @Override
    public int unknowns() {
        return size() - constraints.fixed().cardinality();
    }

    @Override
    public boolean isQuadratic() {
        return equation.kind() == Equation.Kind.POISSON
                || (equation.kind() == Equation.Kind.S_LAPLACE && equation.exponent() == 2);
    }

    @Override
    public boolean isBounded() {
        return constraints.isBounded();
    }

    @Override
    public AffineScaling scaling() {
        return AffineScaling.at(size(), constraints.level());
    }

    /** Where u is flat, the Hessian is unbounded for s &lt; 2, and vanishes for large s. Both are ill-conditioned. A mixed term such as (ux - k u)^2 lets errors like exp(k x) cost little, and the coarse space may miss them. */
    @Override
    public Conditioning conditioning() {
        double s = scales.exponent();
        boolean mild = s > 2 - DataScales.EXPONENT_DOUBT && s < 4 + DataScales.EXPONENT_DOUBT;
        return new Conditioning(
                mild && !scales.mixed() && scales.contrast() <= Scaling.MILD,
                s > 2 + DataScales.EXPONENT_DOUBT || readsU,
                isQuadratic() ? 1 : Math.max(readsU ? 3 : 2, s - 1),
                0);
    }

    @Override
    public double scale() {
        return scales.energy();
    }

    @Override
    public Bounds bounds(int from, int to) {
        return constraints.bounds(to - from, i -> from + i);
    }

    @Override
    public double[] start(int from, int to) {
        return constraints.start(from, to);
    }

    @Override
    public Subdomains<SmoothSubdomain> split(Layout layout) {
        if (!(domain instanceof Grid grid)) {
            return new OnMesh().split(this, layout);
        }
        BitSet fixed = constraints.fixed();
        if (layout.isNodal()) {
            NestedGrids nested = new NestedGrids(grid, fixed, layout.counts());
            if (layout.counts().isEmpty() && nested.tiles().layout().total() < layout.fewest()) {
                nested = new NestedGrids(
                        grid,
                        fixed,
                        BoxDecomposition.refined(grid, nested.tiles().layout().counts(), layout.fewest()));
            }
            List<SparseRows> hats = nested.coarseHats();
            return splitting(
                    nested.tiles(),
                    nested.coarse(),
                    nested,
                    new Hierarchy(hats, nested.tileLevels() + hats.size(), grid.dimension() + 1));
        }
        BoxDecomposition boxes = new BoxDecomposition(grid, fixed, layout);
        CoarseSpace hats = new GridCoarseSpace(grid, boxes, fixed);
        // One box needs no coarse space, but a single row of them has all its corners on the boundary.
        boolean suits = boxes.colours().length == 1 || (hats.size() > 0 && !scales.rough());
        CoarseSpace coarse = suits
                ? hats
                : new OnMesh().aggregation(width(boxes.colours().length)).on(boxes.cores());
        return splitting(boxes, coarse, null, null);
    }

    @Override
    public Optional<Supplier<OnGraph.Divisible>> divisible() {
        return domain instanceof Mesh ? Optional.of(OnMesh::new) : Optional.empty();
    }

    @Override
    public Optional<Supplier<OnGraph>> enrichable() {
        return scales.contrast() > ENRICHED_CONTRAST ? Optional.of(OnMesh::new) : Optional.empty();
    }

    /** The width of a core in edges, if there are {@code parts} of them. */
    private double width(int parts) {
        return parts == 1 ? 1 : Math.pow((double) size() / parts, 1.0 / domain.dimension());
    }

    /**
     * The layout that is fastest for {@code auto}. Factorising a large box costs more than multigrid within it, as long
     * as no bound and no jump in the coefficient spoils the coarse hat functions.
     *
     * @param adaptive whether the local steps are adaptive, so that a mesh's subdomains may be solved inexactly
     */
    public Layout fastest(Layout asked, boolean adaptive) {
        if (adaptive && usesSsor() && domain instanceof Mesh mesh && asked.equals(Layout.AUTOMATIC)) {
            return MeshDecomposition.forSweeps(mesh);
        }

        boolean large = !asked.counts().isEmpty()
                && size() / asked.total() > (domain.dimension() == 2 ? LARGE_BOX_2D : LARGE_BOX_3D)
                && size() > LARGE_GRID;
        boolean open = asked.kind() == null && asked.overlap() == null;
        return large && open && domain instanceof Grid && !isBounded() && !scales.rough() && equation.exponent() >= 2
                ? new Layout(asked.counts(), null, Layout.Kind.NODAL)
                : asked;
    }

    private Subdomains.Builders<LocalProblem> builders(Decomposition decomposition, @Nullable NestedGrids nested) {
        return () -> localProblems(decomposition, nested);
    }

    /** The problem on the graph of its mesh. */
    private final class OnMesh implements OnGraph.Divisible {
        private final MeshGraph mesh = MeshGraph.of(domain.toMesh());

        @Override
        public Graph graph() {
            return mesh.graph();
        }

        @Override
        public Sizes sizes(Layout asked) {
            if (asked.isNodal()) {
                throw Layout.notNodal();
            }
            Layout layout = MeshDecomposition.resolved(mesh.mesh(), asked);
            int count = layout.counts().get(0);
            return new Sizes(count, Objects.requireNonNull(layout.overlap()), width(count));
        }

        @Override
        public SmoothedAggregation aggregation(double width) {
            double[] weights = new double[domain.cellCount()];
            IntToDoubleFunction values = coefficient.atCentres(domain);
            Arrays.setAll(weights, cell -> mesh.mesh().measure(cell) * values.applyAsDouble(cell));
            return new SmoothedAggregation(
                    graph(), mesh.edgeWeights(weights), robin.rowSums(domain), constraints.fixed(), width);
        }

        @Override
        public Subdomains.Builders<LocalProblem> builders(GraphCover cover) {
            return PdeProblem.this.builders(new MeshDecomposition(mesh, constraints.fixed(), cover), null);
        }

        @Override
        public SmoothProblem restrictedTo(Neighbourhood near) {
            int[] cells = mesh.cellsWithin(near);
            return new PdeProblem(PdeProblem.this, mesh.region(near, cells), near.members(), cells);
        }
    }

    private Subdomains<SmoothSubdomain> splitting(
            BoxDecomposition decomposition,
            CoarseSpace coarse,
            @Nullable NestedGrids nested,
            @Nullable Hierarchy hierarchy) {
        Layout layout = new Layout(
                decomposition.layout().counts(),
                decomposition.layout().overlap(),
                nested == null ? Layout.Kind.OVERLAPPING : Layout.Kind.NODAL);
        return Subdomains.smooth(
                new Splitting(this, decomposition.colours(), layout, coarse.size(), hierarchy, decomposition::core),
                coarse,
                builders(decomposition, nested));
    }

    /** In 3-D, a factor that serves only one Newton step costs several times as much as an SSOR solve. */
    private boolean usesSsor() {
        return domain.dimension() == 3
                && !isQuadratic()
                && !isBounded()
                && conditioning().benign();
    }

    private IntFunction<LocalProblem> localProblems(Decomposition decomposition, @Nullable NestedGrids nested) {
        IntFunction<Subdomain> subdomains = decomposition.builder();
        PatchAssembler assembler =
                new PatchAssembler(domain, equation, coefficient, source, robin, scales, constraints.level());
        Map<List<?>, NodalBasis> known = new HashMap<>();
        return number -> {
            Subdomain subdomain = subdomains.apply(number);
            Patch reach = subdomain.reach();
            Terms terms = assembler.terms(reach);
            NodalBasis hats = nested == null
                    ? null
                    : known.computeIfAbsent(
                            List.of(terms.sparsity(), nested.key(number)),
                            key -> new NodalBasis(
                                    nested.hats(number, reach), domain.dimension() + 1, terms.sparsity()));
            return new NewtonProblem(
                    terms,
                    constraints.bounds(reach.shape().free(), i -> reach.nodes()[i]),
                    assembler.terms(subdomain.share()),
                    usesSsor() ? ModelSolver.SWEEPS : ModelSolver.DIRECT,
                    hats);
        };
    }

    @Override
    public int grain() {
        return domain instanceof Grid grid ? size() / (grid.size(grid.dimension() - 1) + 1) : 1;
    }

    @Override
    public int directLimit() {
        return domain.dimension() == 3 ? DIRECT_LIMIT_3D : SmoothProblem.super.directLimit();
    }
}
