package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.program.interior.InteriorPoint;
import io.schwarz.internal.solvers.models.program.interior.StandardForm;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.PointModel;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.List;
import java.util.Optional;

/**
 * A program with bounds or constraints that the interior-point method solves whole.
 *
 * @param mayBeUnbounded whether the matrix alone does not show that there is a minimum
 */
record Unsplit(MatrixFile file, ProgramData data, boolean singular, boolean mayBeUnbounded) {
    /** Whether only a solve can show that there is a minimum. There is always one within finite bounds. */
    boolean needsTrial() {
        Bounds bounds = data.bounds();
        return mayBeUnbounded
                && (bounds.isEmpty()
                        || !Double.isFinite(Dense.largest(bounds.lower()) + Dense.largest(bounds.upper())));
    }

    private InputException unbounded(double[] ray) {

        int most = Dense.largest(ray, ray.length, 1)[0];
        return new InputException(file.name()
                + " has no minimum: the objective is unbounded. It falls without end along a direction in which unknown "
                + file.ids().of(most) + (ray[most] > 0 ? " rises" : " falls")
                + ", and which no bound or constraint stops. Add one.");
    }

    /** Nothing if its factors would cost too much. */
    Optional<Model<?, QuadraticProgram.Answer>> model(Options asked, List<String> warnings) {
        LinearConstraints constraints = data.constraints();
        StandardForm form = new StandardForm(
                data.a(),
                data.b(),
                data.bounds(),
                constraints.rows(),
                constraints.targets(),
                constraints.inequalities(),
                singular);
        if (!form.isAffordable()) {
            return Optional.empty();
        }
        InteriorPoint method =
                new InteriorPoint(form, singular, asked.tolerance(), mayBeUnbounded ? this::unbounded : null);
        return Optional.of(PointModel.whole(method, asked, end -> {
            InteriorPoint.Solution found = method.solution(end.solution());
            if (end.status() == Status.STALLED) {
                method.requireMinimum();
            }
            return end.with(new QuadraticProgram.Answer(
                            found.x(),
                            found.multipliers(),
                            found.violation(),
                            new Candidate(data, found.x()).residual(found.multipliers()),
                            warnings))
                    .byOwnMethod("interior-point");
        }));
    }
}
