package io.schwarz.internal.job.qp;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.GraphWorkload;
import io.schwarz.internal.solvers.models.program.LinearConstraints;
import io.schwarz.internal.solvers.models.program.QuadraticProgram;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The workload of {@code qp}: a quadratic program on Matrix Market files. */
public final class QpWorkload extends GraphWorkload<QuadraticProgram.Answer> {
    private final Inputs inputs;
    private final OptionValues values;
    private final Consumer<String> warnings;
    private final List<String> files = new ArrayList<>();
    private final MatrixFile matrix;
    private final double[] b;
    private final Bounds bounds;
    private final LinearConstraints constraints;
    private @Nullable QuadraticProgram program;

    /** Reads its options from the values, and all its files. */
    public QpWorkload(OptionValues values, Inputs inputs, Consumer<String> warnings) {
        this.inputs = inputs;
        this.values = values;
        this.warnings = warnings;
        double l1 = Objects.requireNonNullElse(values.number("l1"), 0.0);
        if (!(l1 >= 0 && Double.isFinite(l1))) {
            throw OptionValues.invalid("l1", "at least 0", Numbers.brief(l1));
        }
        matrix = matrix(Objects.requireNonNull(values.text("matrix")));
        if (matrix.rows() == 0 || matrix.columns() == 0) {
            throw new InputException(matrix.name() + " has no rows or no columns.");
        }
        String rhs = values.text("rhs");
        b = rhs == null
                ? filled(matrix.rows(), 1)
                : vector(rhs, matrix.rows(), "one for each row of " + matrix.name(), false);
        bounds = values.text("lower") == null && values.text("upper") == null && l1 == 0
                ? Bounds.NONE
                : new Bounds(
                        bound("lower", Double.NEGATIVE_INFINITY),
                        bound("upper", Double.POSITIVE_INFINITY),
                        filled(l1 == 0 ? 0 : matrix.columns(), l1));
        for (int i = 0; i < bounds.lower().length; i++) {
            if (bounds.lower()[i] > bounds.upper()[i] || Double.isInfinite(bounds.clip(i, 0))) {
                throw new InputException(
                        "--lower is above --upper for unknown " + (i + 1) + ", at " + Numbers.brief(bounds.lower()[i])
                                + " and " + Numbers.brief(bounds.upper()[i]) + ", so no x satisfies both.");
            }
        }
        constraints = constraints("at-least").and(constraints("equal"));
        Stream.of("matrix", "rhs", "lower", "upper").forEach(name -> options.put(name, values.text(name)));
        Stream.of("at-least", "equal")
                .forEach(name -> options.put(name, values.all(name).isEmpty() ? null : values.all(name)));
        options.put("l1", l1);
        options.put("least-squares", values.flag("least-squares"));
    }

    private static double[] filled(int length, double value) {
        return DoubleStream.generate(() -> value).limit(length).toArray();
    }

    private MatrixFile matrix(String path) {
        files.add(path);
        return inputs.once(List.of("matrix", path), () -> MatrixFile.read(inputs.location(path)));
    }

    private double[] vector(String path, int length, String reason, boolean infinite) {
        files.add(path);
        return inputs.once(
                List.of("vector", path, length + " " + infinite),
                () -> MatrixFile.vector(inputs.location(path), length, reason, infinite));
    }

    /** A number, or else a file. */
    private double[] bound(String name, double none) {
        String text = values.text(name);
        double number = text == null ? none : Cells.number(text, false);
        if (text != null && Double.isNaN(number) && !Double.isNaN(Cells.number(text, true))) {
            throw OptionValues.invalid(name, "a number with a decimal point, or a file", text);
        }
        return text == null || !Double.isNaN(number)
                ? filled(matrix.columns(), number)
                : vector(text, matrix.columns(), "one for each column of " + matrix.name(), true);
    }

    private LinearConstraints constraints(String name) {
        List<String> paths = values.all(name);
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
            double[] targets = vector(path, rows.rows(), "one for each row of " + rows.name(), true);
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
        return List.of("solution.mtx");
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
    protected void check() {
        program = values.flag("least-squares")
                ? QuadraticProgram.leastSquares(matrix, b, bounds, constraints)
                : QuadraticProgram.of(matrix, b, bounds, constraints);
    }

    @Override
    protected SmoothProblem problem() {
        return Objects.requireNonNull(program).problem();
    }

    @Override
    protected Optional<Model<?, QuadraticProgram.Answer>> whole(Options asked) {
        return Objects.requireNonNull(program).whole(asked);
    }

    @Override
    protected Result<QuadraticProgram.Answer> conclude(Result<double[]> end) {
        return Objects.requireNonNull(program).conclude(end);
    }

    @Override
    protected Solved finish(Split split, Result<QuadraticProgram.Answer> result) {
        double[] x = result.solution().x();
        double[] y = result.solution().multipliers();
        result.solution().warnings().forEach(warnings);
        Solved solved = Solved.on(split, result, options, () -> {
            List<Artifact> written =
                    new ArrayList<>(List.of(new Artifact("solution.mtx", out -> MatrixFile.write(x, out))));
            List<Figure> figures =
                    new ArrayList<>(largest("Largest entries", "Of the solution, by number.", x, i -> "x" + (i + 1)));
            if (y.length > 0) {
                written.add(new Artifact("multipliers.mtx", out -> MatrixFile.write(y, out)));
                figures.addAll(largest(
                        "Largest multipliers",
                        "What the objective gains by a unit of each constraint.",
                        y,
                        row -> row < constraints.inequalities()
                                ? "at-least " + (row + 1)
                                : "equal " + (row + 1 - constraints.inequalities())));
            }
            return new Products(written, figures);
        });
        solved.facts().put("violation", result.solution().violation());

        solved.facts().put("residual", result.solution().residual());
        return solved.withUnknowns(x.length);
    }
}
