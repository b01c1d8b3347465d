package io.schwarz.internal.job.qp;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.job.run.HeldProblem;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.solvers.models.program.LinearConstraints;
import io.schwarz.internal.solvers.models.program.QuadraticProgram;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The quadratic programs of one matrix on the driver, one for each right side. They share its null space and its preconditioner. */
final class Programs {
    /** The solution of each right side, and the result of the last, with the sum of all objectives and the worst of their errors. */
    record Solutions(
            Workload.Split split, Result<QuadraticProgram.Answer> result, double[][] x, double[][] multipliers) {
        Workload.Solved solved(
                Map<String, @Nullable Object> options, Supplier<Workload.Products> products, long unknowns) {
            Workload.Solved solved = Workload.Solved.on(split, result, options, products);
            solved.facts().put("violation", result.solution().violation());
            solved.facts().put("residual", result.solution().residual());
            solved.facts().put("right_sides", x.length);
            return solved.withUnknowns(unknowns);
        }
    }

    private record One(QuadraticProgram program) implements HeldProblem<QuadraticProgram.Answer> {
        @Override
        public SmoothProblem problem() {
            program.trial(Options.read(new OptionValues(Map.of()), QpCommand.TOLERANCE))
                    .ifPresent(Driver::quietly);
            return program.problem();
        }

        @Override
        public Optional<Model<?, QuadraticProgram.Answer>> whole(Options asked) {
            return program.whole(asked);
        }

        @Override
        public Result<QuadraticProgram.Answer> conclude(Result<double[]> end) {
            return program.conclude(end);
        }
    }

    private final double[][] rhs;
    private final QuadraticProgram first;

    /** Checks the first program. */
    Programs(MatrixFile matrix, double[][] rhs, Bounds bounds, LinearConstraints constraints, boolean leastSquares) {
        this.rhs = rhs;
        first = leastSquares
                ? QuadraticProgram.leastSquares(matrix, rhs[0], bounds, constraints)
                : QuadraticProgram.of(matrix, rhs[0], bounds, constraints);
    }

    /** Only the last right side has a history and checkpoints. The constant is added to its objective. */
    Solutions solve(
            Session session,
            Options asked,
            Driver driver,
            boolean mayBeWhole,
            double constant,
            Consumer<String> warnings) {
        double[][] x = new double[rhs.length][];
        double[][] multipliers = new double[rhs.length][];
        List<Result<QuadraticProgram.Answer>> results = new ArrayList<>();
        Workload.Split split = Workload.Split.NONE;
        for (int c = 0; c < rhs.length; c++) {
            HeldProblem.Ending<QuadraticProgram.Answer> ending = new One(c == 0 ? first : first.withRhs(rhs[c]))
                    .solve(
                            session,
                            asked,
                            c == rhs.length - 1 ? driver : new Driver(row -> {}, System.nanoTime()),
                            mayBeWhole);
            x[c] = ending.result().solution().x();
            multipliers[c] = ending.result().solution().multipliers();
            ending.result().solution().warnings().forEach(warnings);
            results.add(ending.result());
            split = ending.split();
        }
        QuadraticProgram.Answer worst = new QuadraticProgram.Answer(
                x[0],
                multipliers[0],
                results.stream()
                        .mapToDouble(result -> result.solution().violation())
                        .max()
                        .orElseThrow(),
                results.stream()
                        .mapToDouble(result -> result.solution().residual())
                        .max()
                        .orElseThrow(),
                List.of());
        return new Solutions(split, Result.together(results, constant).with(worst), x, multipliers);
    }
}
