package io.schwarz.internal.job.run;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.gmsh.GmshFile;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.datasets.mesh.Renumbering;
import io.schwarz.internal.datasets.picture.FieldPicture;
import io.schwarz.internal.datasets.vtk.VtuWriter;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.solvers.driver.Driver;
import io.schwarz.internal.solvers.driver.Iteration;
import io.schwarz.internal.solvers.driver.Options;
import io.schwarz.internal.solvers.driver.Result;
import io.schwarz.internal.solvers.engine.Engine;
import io.schwarz.internal.solvers.pde.Equation;
import io.schwarz.internal.solvers.pde.PdeProblem;
import io.schwarz.internal.solvers.problem.Bounds;
import io.schwarz.internal.solvers.problem.Problem;
import io.schwarz.internal.solvers.problem.Splitting;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The workload of {@code solve}: an equation on a grid or a Gmsh mesh. */
public final class PdeWorkload implements Workload {
    /** The least memory that a grid's node needs on the driver: a dozen vectors. */
    private static final long BYTES_PER_NODE = 100;

    private final Map<String, @Nullable Object> options = new LinkedHashMap<>();
    private @Nullable Splitting splitting;
    private final Domain domain;
    private final Equation equation;
    private UnaryOperator<double[]> inFileOrder = UnaryOperator.identity();

    /** Reads its options from the values, and the mesh if there is one. */
    public PdeWorkload(OptionValues values, Function<String, Location> locations, Consumer<String> warnings) {
        equation = Equation.read(values, warnings);
        options.putAll(equation.byName());
        String grid = noted("grid", values.text("grid"));
        String mesh = noted("mesh", values.text("mesh"));
        if (grid != null && mesh == null) {
            domain = withinMemory(Grid.parse(grid));
        } else if (mesh != null && grid == null) {
            GmshFile file = GmshFile.read(locations.apply(mesh));
            file.warnings().forEach(warnings);
            domain = file.mesh();
        } else {
            throw new InputException("Give the domain by either --grid N or --mesh FILE.msh.");
        }
    }

    private @Nullable String noted(String name, @Nullable String text) {
        options.put(name, text);
        return text;
    }

    private static Grid withinMemory(Grid grid) {
        long needed = BYTES_PER_NODE * grid.nodeCount();
        if (needed > Runtime.getRuntime().maxMemory()) {
            throw new InputException("A grid of " + Numbers.count(grid.nodeCount(), "node") + " needs more than "
                    + (needed >> 20) + " MB. " + Memory.advice());
        }
        return grid;
    }

    @Override
    public boolean needsSpark() {
        return false;
    }

    @Override
    public void pose(Options asked, Consumer<String> warnings) {
        Domain numbered = domain;
        if (domain instanceof Mesh mesh) {
            Renumbering renumbering = Renumbering.of(mesh);
            numbered = renumbering.mesh();
            inFileOrder = renumbering::restore;
        }
        Problem problem = new PdeProblem(numbered, equation);
        if (problem.unknowns() == 0) {
            warnings.accept("Every node has a boundary value, so there is nothing to solve for. Refine the mesh.");
        }
        splitting = problem.split(asked.layout());
        asked.warnings(asked.resolved(splitting)).forEach(warnings);
    }

    @Override
    public Supplier<Solved> solve(
            Session session, Options asked, Consumer<Iteration> listener, long startNanos, Consumer<String> warnings) {
        Splitting split = Objects.requireNonNull(splitting);
        try (Engine<double[]> engine = session.engine(split)) {
            Result<double[]> result = Driver.minimise(engine, asked, listener, startNanos);
            Map<String, @Nullable Object> facts = new LinkedHashMap<>();
            facts.put("colours", split.colourCount());
            facts.put(
                    "coarse_unknowns",
                    Objects.equals(result.options().levels(), 1)
                            ? 0
                            : split.coarse().size());
            facts.put("kernels", engine.kernels());
            return () -> new Solved(
                    result,
                    split.problem().unknowns(),
                    split.subdomains(),
                    facts,
                    options,
                    artifacts(split.problem(), result.solution()),
                    List.of());
        }
    }

    private List<Artifact> artifacts(Problem problem, double[] solution) {
        double[] u = inFileOrder.apply(solution);
        Map<String, double[]> fields = new LinkedHashMap<>(Map.of("u", u));
        if (problem.isBounded()) {
            fields.put("contact", inFileOrder.apply(contact(problem, solution)));
        }
        Artifact vtu = new Artifact("solution.vtu", out -> VtuWriter.write(domain, fields, out));
        return domain.dimension() == 2
                ? List.of(vtu, new Artifact("solution.png", out -> FieldPicture.write(domain, u, out)))
                : List.of(vtu);
    }

    /** -1 on the lower obstacle, 1 on the upper and else 0. The papers' methods only approach a bound, hence the margin. */
    private static double[] contact(Problem problem, double[] u) {
        Bounds bounds = problem.bounds(0, u.length);
        double margin = 1e-9 * Arrays.stream(u).map(Math::abs).max().orElse(0);
        double[] contact = new double[u.length];
        Arrays.setAll(
                contact, i -> u[i] - margin <= bounds.lower()[i] ? -1 : u[i] + margin >= bounds.upper()[i] ? 1 : 0);
        return contact;
    }
}
