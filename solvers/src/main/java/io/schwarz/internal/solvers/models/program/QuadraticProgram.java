package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.Definiteness;
import io.schwarz.internal.solvers.linear.Inverse;
import io.schwarz.internal.solvers.models.program.interior.StandardForm;
import io.schwarz.internal.solvers.models.sparse.SparseProblem;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Minimises x'Ax / 2 - b'x + l1 |x|_1 within bounds and linear constraints. This class checks that there is a minimum,
 * gives the problem to solve in the unknowns of a {@link ChangeOfVariables}, and checks the result.
 */
public final class QuadraticProgram {
    final ProgramData data;
    private final boolean semidefinite;
    private @Nullable Posed posed;
    private @Nullable Unsplit unsplit;
    private @Nullable Inverse inverse;
    private final List<String> warnings = new ArrayList<>();
    private @Nullable String illConditioned;

    /** Makes the program of another right side. */
    private final Function<double[], QuadraticProgram> other;

    private QuadraticProgram(ProgramData data, boolean semidefinite, Function<double[], QuadraticProgram> other) {
        this.other = other;
        data.requireFinite();
        this.data = data;
        this.semidefinite = semidefinite;
    }

    /** The program in the unknowns that subdomains work in. */
    private record Posed(
            ChangeOfVariables variables, @Nullable AugmentedLagrangian lagrangian) {}

    private Posed posed() {
        if (posed == null) {
            ChangeOfVariables variables = new ChangeOfVariables(data, semidefinite);
            posed = new Posed(
                    variables,
                    data.constraints().count() == 0
                            ? null
                            : new AugmentedLagrangian(variables.posed(), data.constraints()));
        }
        return posed;
    }

    /** The program of a matrix that is symmetric but for rows that fix their unknowns. Refuses one with no minimum. */
    public static QuadraticProgram of(MatrixFile file, double[] rhs, Bounds bounds, LinearConstraints constraints) {
        return of(file, rhs, bounds, constraints, null);
    }

    /** The same program with another right side. It shares what has been found of the matrix. */
    public QuadraticProgram withRhs(double[] rhs) {
        QuadraticProgram program = other.apply(rhs);
        program.inverse = inverse;
        return program;
    }

    private static QuadraticProgram of(
            MatrixFile file, double[] rhs, Bounds bounds, LinearConstraints constraints, @Nullable MatrixCheck found) {
        FixedUnknowns given = FixedUnknowns.eliminate(file, rhs, bounds, constraints.withFiniteTargets());
        SparseRows a = given.a();
        boolean free = bounds.isEmpty() && constraints.count() == 0;
        MatrixCheck check = found != null ? found : MatrixCheck.of(file, a, free);
        if (free) {
            check.requireBalanced(file, given.b());
        }
        // The null space is pinned only if x is free, since a pinned unknown could conflict with bounds or constraints.
        SparseRows held = free ? check.nulls().grounded(a) : a;
        boolean illConditioned = free && check.nulls().rest() == Definiteness.SINGULAR;
        SparseRows matrix = illConditioned ? held.plus(Definiteness.SHIFT, SparseRows.diagonalOf(a.diagonal())) : held;
        QuadraticProgram program = new QuadraticProgram(
                new ProgramData(matrix, given.b(), given.bounds(), given.constraints(), null),
                check.isSingular() && !free,
                next -> of(file, next, bounds, constraints, check));
        program.inverse = free ? check.nulls().inverse() : null;
        check.warning(file, free).ifPresent(program.warnings::add);
        boolean open = !free && check.mayBeUnbounded(given.b());
        if (open || (!free && StandardForm.isCoupled(a, constraints.rows()))) {
            program.unsplit = new Unsplit(file, program.data, check.isSingular(), open);
        }
        if (illConditioned) {
            program.illConditioned = file.name()
                    + " is too ill-conditioned to tell from a singular matrix in double precision. The solution that is"
                    + " written is for a diagonal raised by " + Numbers.brief(Definiteness.SHIFT) + " of itself.";
        }
        return program;
    }

    /** The program whose smooth part is |Ax - b|^2 / 2. If x is free, nearly dependent columns are refused. */
    public static QuadraticProgram leastSquares(
            MatrixFile file, double[] b, Bounds bounds, LinearConstraints constraints) {
        LeastSquares leastSquares = LeastSquares.of(file, b);
        SparseRows normalMatrix =
                leastSquares.transpose().times(leastSquares.a()).sorted();
        QuadraticProgram program = new QuadraticProgram(
                new ProgramData(
                        normalMatrix,
                        leastSquares.transpose().times(b),
                        bounds,
                        constraints.withFiniteTargets(),
                        leastSquares),
                true,
                next -> leastSquares(file, next, bounds, constraints));
        if (program.data.isUnconstrained()) {
            program.nearDependence(column -> true).ifPresent(message -> {
                throw new InputException(message);
            });
        }
        return program;
    }

    /** What the user should know of the problem, as far as it has been looked at. */
    List<String> warnings() {
        return warnings;
    }

    public SmoothProblem problem() {
        AugmentedLagrangian lagrangian = posed().lagrangian;
        return lagrangian != null
                ? lagrangian.problem()
                : new SparseProblem(posed().variables.posed());
    }

    /** A model whose run shows whether there is a minimum, where that is in doubt. Subdomains could not tell. */
    public Optional<Model<?, Answer>> trial(Options asked) {
        return unsplit != null && unsplit.needsTrial() ? unsplit.model(asked, warnings) : Optional.empty();
    }

    /** The model that solves the program whole in this process, if it is a linear system with a good preconditioner, or suits an interior-point method. */
    public Optional<Model<?, Answer>> whole(Options asked) {
        if (unsplit != null) {
            return unsplit.model(asked, warnings);
        }
        if (!data.isUnconstrained() || semidefinite || illConditioned != null) {
            return Optional.empty();
        }
        inverse = inverse == null ? Inverse.of(data.a(), true) : inverse;
        if (!Double.isFinite(inverse.ratio())) {
            return Optional.empty();
        }
        double[] rhs = posed().variables.rhs();
        double[] origin = posed().variables.origin.point();
        return Optional.of(LinearModel.of(
                new LinearSystem(data.a(), rhs, data.quadraticAt(origin, rhs), origin, inverse),
                asked,
                end -> conclude(end, end.solution(), true)));
    }

    /**
     * A solution, with what is known of it.
     *
     * @param multipliers one for each constraint
     * @param residual the norm of the Lagrangian's projected gradient, relative to b
     */
    public record Answer(double[] x, double[] multipliers, double violation, double residual, List<String> warnings) {}

    /** The solution at a run's end. It has converged only if the data as they were given confirm it. */
    public Result<Answer> conclude(Result<double[]> end) {
        return conclude(
                end,
                solution(end.solution()),
                posed().variables.posed().conditioning().benign()
                        && data.bounds().kinks().length == 0);
    }

    /** The objective is computed anew, unless the run's own is {@code exact}. */
    private Result<Answer> conclude(Result<double[]> end, double[] x, boolean exact) {
        double[] y = multipliers(end.solution());
        boolean claimed = end.status() == Status.CONVERGED;
        if (claimed) {
            data.polish(x);
        }
        Candidate candidate = new Candidate(data, x);
        Optional<String> doubt = doubt(x);
        doubt.ifPresent(warnings::add);
        Result<double[]> result = doubt.isPresent()
                        || (claimed
                                && !confirms(
                                        candidate,
                                        end.objective(),
                                        end.choices().tolerance()))
                ? end.unconfirmed()
                : end;
        AugmentedLagrangian lagrangian = posed().lagrangian;
        double violation = lagrangian == null ? 0 : lagrangian.violation(end.solution());
        return (exact ? result : result.withObjective(candidate.objective()))
                .with(new Answer(x, y, violation, candidate.residual(y), warnings));
    }

    /**
     * The reason why the error at x cannot be estimated, if there is one: the matrix is nearly singular, or the columns
     * of the unknowns that no bound or kink holds are nearly dependent.
     */
    Optional<String> doubt(double[] x) {
        if (illConditioned != null) {
            return Optional.of(illConditioned);
        }
        if (data.isUnconstrained()) {
            return Optional.empty(); // such columns have been refused
        }
        Bounds bounds = data.bounds();
        return nearDependence(i -> bounds.isEmpty()
                || (x[i] > bounds.lower()[i] && x[i] < bounds.upper()[i] && (x[i] != 0 || bounds.kink(i) == 0)));
    }

    private Optional<String> nearDependence(IntPredicate chosen) {
        LeastSquares leastSquares = data.leastSquares();
        // Constraints may fix what dependent columns leave open.
        Consumer<String> notUnique = data.constraints().count() == 0 ? warnings::add : warning -> {};
        return leastSquares == null ? Optional.empty() : leastSquares.nearDependence(data.a(), chosen, notUnique);
    }

    /** Whether the data confirm a candidate's objective. Under constraints, the stopping test has checked that. */
    boolean confirms(Candidate candidate, double claimed, double tolerance) {
        return posed().lagrangian != null
                || candidate.confirms(
                        claimed,
                        tolerance,
                        data.leastSquares() == null
                                ? 0
                                : posed().variables.posed().constant());
    }

    /** The x for which a vector of the solver stands. */
    double[] solution(double[] v) {
        return posed().variables.solution(v);
    }

    /** The multiplier of each constraint. */
    double[] multipliers(double[] v) {
        AugmentedLagrangian lagrangian = posed().lagrangian;
        return lagrangian == null ? new double[0] : lagrangian.multipliers(v);
    }
}
