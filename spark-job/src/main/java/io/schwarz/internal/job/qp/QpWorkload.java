package io.schwarz.internal.job.qp;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.MatrixRange;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.HeldProblem;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.job.table.IdTable;
import io.schwarz.internal.solvers.models.graph.IrregularLaplacian;
import io.schwarz.internal.solvers.models.program.LinearConstraints;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The workload of {@code qp} on Matrix Market files that the driver can hold. */
final class QpWorkload implements Workload {
    static final String SOLUTION = "solution.mtx";

    private final QpOptions options;
    private final Inputs inputs;
    private final List<String> files = new ArrayList<>();
    private final MatrixFile matrix;
    private final double[][] rhs;
    private final Bounds bounds;
    private final LinearConstraints constraints;
    private int checkpointFormat = Integer.MAX_VALUE;
    private Consumer<String> narrator = step -> {};
    private @Nullable Programs programs;

    /** Chooses the workload for the input. Whatever has ids, or is too large for the driver, is read in tasks. */
    static Workload of(OptionValues values, Inputs inputs, Consumer<String> warnings) {
        QpOptions options = QpOptions.of(values);
        if (options.laplacian()
                || values.flag("classes")
                || options.path("known") != null
                || IdTable.isNamedBy(options.matrix(), inputs)
                || QpOptions.TABLES.stream()
                        .map(options::path)
                        .anyMatch(path -> path != null && IdTable.isNamedBy(path, inputs))) {
            return new TableWorkload(options, inputs, false, null);
        }
        Location file = inputs.location(options.matrix());
        // Executors in this process would have no more memory than the driver has.
        double share = Cluster.read(values).isLocal() ? 1 : 0.5;
        boolean large = SystemPlan.suitsGraph(options, Options.read(values, QpCommand.TOLERANCE))
                && inputs.once(List.of("is large", options.matrix()), () -> MatrixRange.exceedsDriver(file, share));
        return large ? new TableWorkload(options, inputs, true, null) : new QpWorkload(options, inputs);
    }

    private QpWorkload(QpOptions options, Inputs inputs) {
        this.options = options;
        this.inputs = inputs;
        matrix = matrix(options.matrix());
        if (matrix.rows() == 0 || matrix.columns() == 0) {
            throw new InputException(matrix.name() + " has no rows or no columns.");
        }
        String path = options.path("rhs");
        if (path != null) {
            files.add(path);
        }
        rhs = path == null
                ? new double[][] {QpOptions.filled(matrix.rows(), 1)}
                : inputs.once(
                        List.of("columns", path, "" + matrix.rows()),
                        () -> MatrixFile.columns(
                                inputs.location(path), matrix.rows(), "one for each row of " + matrix.name(), false));
        bounds = options.bounds(matrix, this::bound);
        LinearConstraints inequalities = constraints("at-least");
        constraints = inequalities.and(constraints("equal"));
    }

    private MatrixFile matrix(String path) {
        files.add(path);
        return inputs.once(List.of("matrix", path), () -> MatrixFile.read(inputs.location(path)));
    }

    private double[] vector(String path, int length, String reason) {
        files.add(path);
        return inputs.once(
                List.of("vector", path, "" + length),
                () -> MatrixFile.vector(inputs.location(path), length, reason, true));
    }

    private double[] bound(String name) {
        String path = options.path(name);
        return path == null
                ? QpOptions.filled(matrix.columns(), options.bound(name))
                : vector(path, matrix.columns(), "one for each column of " + matrix.name());
    }

    private LinearConstraints constraints(String name) {
        List<String> paths = options.values().all(name);
        if (paths.size() % 2 == 1) {
            throw OptionValues.invalid(name, "two files, C.mtx and D.mtx", paths.get(0));
        }
        LinearConstraints all = LinearConstraints.NONE;
        for (int k = 0; k < paths.size(); k += 2) {
            MatrixFile rows = matrix(paths.get(k));
            if (rows.columns() != matrix.columns()) {
                throw new InputException(rows.name() + " has " + Numbers.count(rows.columns(), "column") + ", but "
                        + matrix.name() + " has " + matrix.columns() + ". Give it one for each unknown.");
            }
            String path = paths.get(k + 1);
            double[] targets = vector(path, rows.rows(), "one for each row of " + rows.name());
            for (int row = 0; row < targets.length; row++) {
                if (Double.isInfinite(targets[row]) && (targets[row] > 0 || name.equals("equal"))) {
                    throw new InputException(path + ": no x meets the infinite target of row " + (row + 1)
                            + ", so the problem is infeasible. Only -inf may stand, and only in --at-least.");
                }
            }
            all = all.and(new LinearConstraints(rows.matrix(), targets, 0));
        }
        return new LinearConstraints(all.rows(), all.targets(), all.count());
    }

    @Override
    public List<String> results() {
        return List.of(SOLUTION);
    }

    @Override
    public List<String> files() {
        return files;
    }

    @Override
    public boolean isSmall() {
        return matrix.entries() <= 500_000;
    }

    @Override
    public void narrate(Consumer<String> listener) {
        narrator = listener;
    }

    @Override
    public void goOnFrom(int format) {
        checkpointFormat = format;
    }

    @Override
    public void pose(Options asked, Consumer<String> warnings) {
        boolean open = !options.hasBounds()
                || (HeldProblem.isOpen(asked) && Cluster.read(options.values()).mayStayHere());
        if (!open || !SystemPlan.suitsGraph(options, asked) || !IrregularLaplacian.describes(matrix)) {
            programs = programs();
        }
    }

    private Programs programs() {
        return new Programs(matrix, rhs, bounds, constraints, options.values().flag("least-squares"));
    }

    /** A run that began before format 3 of checkpoints had no approximate Cholesky and no interior point, and before format 2 it always had subdomains. */
    @Override
    public Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        if (programs == null && checkpointFormat > 2) {
            TableWorkload onGraph = new TableWorkload(
                    options,
                    inputs,
                    true,
                    SystemTables.of(matrix.name(), matrix.symmetric(), rhs, options.hasBounds() ? bounds : null));
            onGraph.narrate(narrator);
            onGraph.load(session, warnings);
            return onGraph.solve(session, asked, driver, warnings);
        }
        Programs.Solutions solutions = (programs != null ? programs : programs())
                .solve(session, asked, driver, checkpointFormat > (options.isLinear() ? 1 : 2), 0, warnings);
        return () -> solutions.solved(
                options.byName(),
                () -> products(solutions.x(), solutions.multipliers(), constraints),
                matrix.columns());
    }

    /** The files have a column for each right side, and the figures show the first. */
    static Products products(double[][] x, double[][] y, LinearConstraints constraints) {
        List<Artifact> written = new ArrayList<>(List.of(new Artifact(SOLUTION, out -> MatrixFile.write(x, out))));
        List<Figure> figures = new ArrayList<>(Figure.largest(
                "Largest entries",
                "The entries of the solution with the largest magnitudes.",
                x[0],
                i -> "x" + (i + 1)));
        if (y[0].length > 0) {
            written.add(new Artifact("multipliers.mtx", out -> MatrixFile.write(y, out)));
            figures.addAll(Figure.largest(
                    "Largest multipliers",
                    "How much the objective rises if a constraint's target is raised by 1.",
                    y[0],
                    row -> row < constraints.inequalities()
                            ? "at-least " + (row + 1)
                            : "equal " + (row + 1 - constraints.inequalities())));
        }
        return new Products(written, figures);
    }
}
