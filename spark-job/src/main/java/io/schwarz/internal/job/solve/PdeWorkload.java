package io.schwarz.internal.job.solve;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.gmsh.GmshFile;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Field;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.datasets.mesh.Renumbering;
import io.schwarz.internal.datasets.vtk.VtuWriter;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.models.pde.Equation;
import io.schwarz.internal.solvers.models.pde.Outflow;
import io.schwarz.internal.solvers.models.pde.PdeProblem;
import io.schwarz.internal.solvers.schwarz.assembly.BlockVectors;
import io.schwarz.internal.solvers.schwarz.assembly.SummedEnergy;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.model.Enrichment;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import io.schwarz.internal.solvers.schwarz.problem.SmoothSubdomain;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The workload of {@code solve}: an equation on a grid or a Gmsh mesh. */
public final class PdeWorkload implements Workload {
    /** From so many nodes, one file would have gigabytes, and broadcasts cost more than they save. */
    private static final int RESIDENT_FROM = 16_000_000;

    /** The least memory for a node of a grid, wherever the vectors are held. It allows for a dozen vectors. */
    private static final long BYTES_PER_NODE = 100;

    private static final long FILE_BYTES_PER_CELL = 85;

    /** What the driver needs for a node whose vectors are elsewhere. */
    private static final long DRIVER_BYTES_PER_NODE = 10;

    /** Up to so many cells, a case of a sweep runs as one task. */
    private static final int SMALL_CELLS = 140_000;

    private final Map<String, @Nullable Object> options = new LinkedHashMap<>();

    private final Domain domain;
    private final Equation equation;
    private @Nullable PdeProblem problem;
    private @Nullable Domain numbered;
    private IntUnaryOperator cellRank = cell -> cell;
    private UnaryOperator<double[]> inFileOrder = UnaryOperator.identity();

    /** Reads its options from the values, and the mesh if there is one. */
    public PdeWorkload(OptionValues values, Inputs inputs, Consumer<String> warnings) {

        String grid = noted("grid", values.text("grid"));
        String mesh = noted("mesh", values.text("mesh"));
        if (grid != null && mesh == null) {
            domain = Grid.parse(grid);
            requireMemory(Cluster.read(values).isLocal() ? BYTES_PER_NODE : DRIVER_BYTES_PER_NODE);
        } else if (mesh != null && grid == null) {
            GmshFile file = inputs.once(List.of("mesh", mesh), () -> GmshFile.read(inputs.location(mesh)));
            file.warnings().forEach(warnings);
            domain = file.mesh();
        } else {
            throw new InputException("Give the domain by either --grid N or --mesh FILE.msh.");
        }
        equation =
                Equation.read(values, domain.fields().stream().map(Field::name).toList(), warnings);
        options.putAll(equation.byName());
    }

    private @Nullable String noted(String name, @Nullable String text) {
        options.put(name, text);
        return text;
    }

    private void requireMemory(long bytesPerNode) {
        Memory.require(
                "A grid of " + Numbers.count(domain.nodeCount(), "node"), (double) bytesPerNode * domain.nodeCount());
    }

    @Override
    public List<String> results() {
        return List.of("solution.vtu");
    }

    @Override
    public List<String> files() {
        return options.get("mesh") instanceof String path ? List.of(path) : List.of();
    }

    @Override
    public boolean isSmall() {
        return domain.cellCount() <= SMALL_CELLS;
    }

    @Override
    public double bytesFromTasks() {
        return domain instanceof Grid ? (double) FILE_BYTES_PER_CELL * domain.cellCount() : 0;
    }

    @Override
    public void pose(Options asked, Consumer<String> warnings) {
        numbered = domain;
        if (domain instanceof Mesh mesh) {
            Renumbering renumbering = Renumbering.of(mesh);
            numbered = renumbering.mesh();
            inFileOrder = renumbering::restore;
            cellRank = cell -> renumbering.cellRank()[cell];
        }
        problem = new PdeProblem(numbered, equation);
        if (problem.unknowns() == 0) {
            warnings.accept("Every node has a boundary value, so there is nothing to solve for. Refine the mesh.");
        }
    }

    @Override
    public Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        PdeProblem posed = Objects.requireNonNull(problem);
        Layout layout = asked.isAutomatic() && !asked.has(Setting.LEVELS)
                ? posed.fastest(
                        asked.layout(),
                        LocalSteps.ADAPTIVE.equals(Objects.requireNonNullElse(
                                Setting.LOCAL_STEPS.in(asked.settings()), LocalSteps.ADAPTIVE)))
                : asked.layoutForMethod();
        Result<Enrichment.Held<?>> result = driver.minimise(session.model(posed, layout, asked, RESIDENT_FROM));
        return () -> finish(result, result.solution(), session.isResident());
    }

    private <V> Solved finish(Result<?> result, Enrichment.Held<V> held, boolean resident) {
        Engine<SmoothSubdomain, V> engine = held.engine();
        PdeProblem posed = Objects.requireNonNull(problem);
        Outflow outflow = posed.outflow();
        BlockVectors<V> vectors = new BlockVectors<>(engine);
        int[] nodes = outflow.nodes();
        Map<String, Double> outflows = outflow.of(
                vectors.at(held.vector(), nodes),
                vectors.at(new SummedEnergy<>(engine).gradient(held.vector()), nodes));
        Solved solved = Solved.on(Split.of(engine, result), result, options, () -> {
            V u = held.vector();
            List<Artifact> files = new ArrayList<>();
            double[] gathered = null;
            if (resident && domain instanceof Grid grid) {
                files.addAll(new GridPieces<>(engine, u, grid, posed).files());
            } else {
                gathered = vectors.toArray(u);
                files.add(whole(posed, gathered));
            }
            PdeFigures<V> figures = new PdeFigures<>(engine, u, gathered, Objects.requireNonNull(numbered));
            byte[] picture = figures.solution();
            if (domain.dimension() == 2) {
                files.add(new Artifact("solution.png", out -> out.write(picture)));
            }
            List<Figure> shown = new ArrayList<>(figures.all(picture));
            if (outflows.size() > 1) {
                shown.add(
                        1,
                        Figure.bars(
                                "Outflow",
                                "The flux out of the domain through each group. A red bar is a flux into it.",
                                List.copyOf(outflows.keySet()),
                                List.copyOf(outflows.values())));
            }
            return new Products(files, shown);
        });
        solved.facts().put("outflow", outflows);
        return solved;
    }

    private Artifact whole(PdeProblem problem, double[] solution) {
        double[] u = inFileOrder.apply(problem.scaling().solution(0, solution));
        Map<String, double[]> fields = new LinkedHashMap<>(Map.of("u", u));
        if (problem.isBounded()) {
            fields.put("contact", inFileOrder.apply(Contact.of(problem, 0, solution, Contact.largest(solution))));
        }
        VtuWriter.Flux fluxes = problem.fluxes(node -> solution[node]);
        return new Artifact(
                "solution.vtu",
                out -> VtuWriter.write(
                        domain, fields, (cell, flux) -> fluxes.in(cellRank.applyAsInt(cell), flux), out));
    }
}
