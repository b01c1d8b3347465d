package io.schwarz.internal.solvers.models.program;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.kernel.CompensatedSum;
import io.schwarz.internal.solvers.linear.Definiteness;
import io.schwarz.internal.solvers.linear.Dense;
import io.schwarz.internal.solvers.linear.Inverse;
import io.schwarz.internal.solvers.linear.NearDependence;
import io.schwarz.internal.solvers.linear.NullSpace;
import io.schwarz.internal.solvers.linear.Scaling;
import io.schwarz.internal.solvers.linear.Stripes;
import io.schwarz.internal.solvers.models.sparse.Quadratic;
import io.schwarz.internal.solvers.models.sparse.SparseProblem;
import io.schwarz.internal.solvers.schwarz.model.Model;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import io.schwarz.internal.solvers.schwarz.model.Status;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Conditioning;
import io.schwarz.internal.solvers.schwarz.problem.SmoothProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises x'Ax / 2 - b'x + l1 |x|_1 within bounds and linear constraints. It is solved in v, where x = origin + S v:
 * see {@link Origin} and {@link Scaling}.
 */
public final class QuadraticProgram {
    private final SparseRows a;
    private final double[] b;
    private final Bounds bounds;
    private final LinearConstraints constraints;
    private final Audit.@Nullable Design design;
    private final boolean semidefinite;
    private final Origin origin;
    private final Audit audit;
    private final @Nullable Multipliers multipliers;
    private @Nullable Quadratic posed;
    private @Nullable Inverse inverse;
    private final List<String> warnings = new ArrayList<>();
    private @Nullable String lost;

    private QuadraticProgram(
            SparseRows a,
            double[] b,
            Bounds bounds,
            LinearConstraints constraints,
            Audit.@Nullable Design design,
            boolean semidefinite) {
        this.a = a;
        this.b = b;
        this.bounds = bounds;
        this.constraints = constraints;
        this.design = design;
        this.audit = new Audit(a, b, bounds, constraints, design);
        double[] diagonal = a.diagonal();
        if (!Double.isFinite((design == null ? 0 : Dense.dot(design.b(), design.b(), design.b().length))
                + IntStream.range(0, b.length)
                        .mapToDouble(i ->
                                Math.pow(b[i] / Math.sqrt(diagonal[i] > 0 ? diagonal[i] : 1), 2) + diagonal[i])
                        .sum())) {
            throw new InputException("The objective overflows double precision. Scale the data down.");
        }
        this.semidefinite = semidefinite;
        origin = Origin.of(a, b, bounds, constraints);
        multipliers = constraints.count() == 0 ? null : new Multipliers(posed(), constraints);
    }

    private Quadratic posed() {
        posed = posed == null ? pose(Scaling.units(a, a.diagonal())) : posed;
        return posed;
    }

    private Quadratic pose(double[] units) {
        boolean moved = !origin.isZero();
        AffineScaling frame =
                new AffineScaling(b.length, origin.level(), moved ? origin.point() : new double[0], units);
        double[] loads;
        double constant;
        if (design != null) {
            double[] misfit = Stripes.residual(design.a(), origin.point(), design.b());
            loads = design.transpose().times(misfit);
            constant = Dense.dot(misfit, misfit, misfit.length) / 2;
        } else {
            loads = loads();
            constant = constant(loads);
        }
        for (int i = 0; i < units.length; i++) {
            loads[i] *= units[i];
        }
        Bounds within = bounds.at(b.length, i -> i);
        Arrays.setAll(within.lower(), i -> (bounds.lower()[i] - frame.origin(i)) / frame.unit(i));
        Arrays.setAll(within.upper(), i -> (bounds.upper()[i] - frame.origin(i)) / frame.unit(i));
        Arrays.setAll(within.kinks(), i -> bounds.kinks()[i] * frame.unit(i));
        SparseRows matrix = units.length > 0 ? a.scaled(units, units) : a;
        double rounding = Math.ulp(1.0) * Math.sqrt((double) a.values().length / b.length) / 2;
        Conditioning conditioning = new Conditioning(
                !semidefinite && constraints.count() == 0 && Scaling.isMildDiffusion(matrix),
                semidefinite,
                constraints.count() == 0 ? 1 : 2,
                design != null || units.length > 0 ? rounding : 0);
        return new Quadratic(matrix, loads, constant, within, semidefinite, design != null, frame, conditioning);
    }

    /** For a matrix that is symmetric, but for rows that fix their unknowns, and for which there is a minimum. */
    public static QuadraticProgram of(MatrixFile file, double[] rhs, Bounds bounds, LinearConstraints constraints) {
        FixedUnknowns given = FixedUnknowns.eliminate(file, rhs, bounds, constraints.withFiniteTargets());
        SparseRows a = given.a();
        NullSpace nulls = NullSpace.of(a);
        if (nulls.rest() == Definiteness.INDEFINITE) {
            double[] diagonal = nulls.grounded(a).diagonal();
            int row = IntStream.range(0, diagonal.length)
                    .filter(i -> diagonal[i] <= 0)
                    .findFirst()
                    .orElse(-1);
            throw new InputException(file.name() + " is not positive definite: "
                    + (row >= 0
                            ? "its diagonal is " + Numbers.brief(diagonal[row]) + " in row " + (row + 1)
                            : "it is indefinite")
                    + ", so there is no minimum. To solve Ax = b all the same, give option `least-squares`.");
        }
        boolean free = bounds.isEmpty() && constraints.count() == 0;
        nulls.unbalanced(given.b()).ifPresent(row -> {
            throw new InputException(
                    file.name() + " is not positive definite: it is singular, and the right side does not balance"
                            + " on the unknowns that move freely with number " + (row + 1)
                            + (free ? ", so there is no minimum" : "")
                            + ". Fix one of them, or give option `least-squares` for the nearest solution.");
        });
        // A spring would pull against bounds and constraints.
        boolean singular = nulls.pins().length > 0;
        SparseRows held = free ? nulls.grounded(a) : a;
        boolean lost = nulls.rest() == Definiteness.SINGULAR;
        QuadraticProgram program = new QuadraticProgram(
                lost ? held.plus(Definiteness.SHIFT, SparseRows.diagonalOf(a.diagonal())) : held,
                given.b(),
                given.bounds(),
                given.constraints(),
                null,
                singular && !free);
        program.inverse = free ? nulls.inverse() : null;
        if (singular) {
            program.warnings.add(file.name() + " is singular, with "
                    + Numbers.count(nulls.pins().length, "free direction")
                    + (free
                            ? ", so there are other solutions. This one is 0 at unknown " + (nulls.pins()[0] + 1) + "."
                            : ", so there may be other solutions."));
        }
        if (lost) {
            program.lost = file.name()
                    + " is too ill-conditioned to tell from a singular matrix in double precision. The solution that is"
                    + " written is for a diagonal raised by " + Numbers.brief(Definiteness.SHIFT) + " of itself.";
        }
        return program;
    }

    /** With the smooth part |Ax - b|^2 / 2, through A'A. If nothing else holds x, A'A must not lose what A knows. */
    public static QuadraticProgram leastSquares(
            MatrixFile file, double[] b, Bounds bounds, LinearConstraints constraints) {
        SparseRows a = file.matrix().withoutZeros();
        double products = IntStream.range(0, a.rows())
                .mapToDouble(i -> Math.pow(a.start()[i + 1] - a.start()[i], 2))
                .sum();
        double longest = IntStream.range(0, a.rows())
                .map(i -> a.start()[i + 1] - a.start()[i])
                .max()
                .orElse(0);
        Memory.require(
                file.name() + ": A'A",
                50 * Math.max(longest * longest, Math.min(products, Math.pow(file.columns(), 2)) / 4));
        SparseRows transpose = a.transposed(file.columns());
        QuadraticProgram program = new QuadraticProgram(
                transpose.times(a).sorted(),
                transpose.times(b),
                bounds,
                constraints.withFiniteTargets(),
                new Audit.Design(file.name(), a, transpose, b),
                true);
        if (program.isUnconstrained()) {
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
        return multipliers != null ? multipliers.problem() : new SparseProblem(posed());
    }

    /** If it is a linear system that an inverse in this process has proved good for, the model of that. */
    public Optional<Model<?, Answer>> whole(Options asked) {
        if (!isUnconstrained() || semidefinite || lost != null) {
            return Optional.empty();
        }
        inverse = inverse == null ? Inverse.of(a, true) : inverse;
        if (!Double.isFinite(inverse.ratio())) {
            return Optional.empty();
        }
        double[] loads = loads();
        return Optional.of(LinearModel.of(
                new LinearSystem(a, loads, constant(loads), origin.point(), inverse),
                asked,
                end -> conclude(end, end.solution(), true)));
    }

    private double[] loads() {
        return origin.isZero() ? b.clone() : origin.loads(a, b);
    }

    /** The objective at the origin, from the loads there. */
    private double constant(double[] loads) {
        CompensatedSum sum = new CompensatedSum();
        for (int i = 0; i < b.length; i++) {
            sum.addProduct(origin.point()[i], -b[i] / 2);
            sum.addProduct(origin.point()[i], -loads[i] / 2);
        }
        return sum.value();
    }

    /**
     * A solution, with what is known of it.
     *
     * @param multipliers one for each constraint
     * @param residual the force that nothing balances, relative to b
     */
    public record Answer(double[] x, double[] multipliers, double violation, double residual, List<String> warnings) {}

    /** The answer at a run's end. It is converged only if it withstands a check against the data as they were given. */
    public Result<Answer> conclude(Result<double[]> end) {
        return conclude(end, solution(end.solution()), posed().conditioning().benign() && bounds.kinks().length == 0);
    }

    /** The objective is computed anew, unless the run's own is {@code exact}. */
    private Result<Answer> conclude(Result<double[]> end, double[] x, boolean exact) {
        double[] y = multipliers(end.solution());
        boolean claimed = end.status() == Status.CONVERGED;
        if (claimed) {
            polish(x);
        }
        Optional<String> doubt = doubt(x);
        doubt.ifPresent(warnings::add);
        Result<double[]> result = doubt.isPresent()
                        || (claimed
                                && !withstands(x, end.objective(), end.choices().tolerance()))
                ? end.unconfirmed()
                : end;
        return (exact ? result : result.withObjective(objective(x)))
                .with(new Answer(x, y, violation(end.solution()), residual(x, y), warnings));
    }

    /** The x of a vector, exactly within its bounds. */
    double[] solution(double[] v) {
        double[] x = new double[b.length];
        Bounds within = posed().bounds();
        AffineScaling frame = posed().frame();
        Arrays.setAll(
                x,
                i -> bounds.isEmpty()
                        ? frame.answer(i, v[i])
                        : v[i] <= within.lower()[i]
                                ? bounds.lower()[i]
                                : v[i] >= within.upper()[i]
                                        ? bounds.upper()[i]
                                        : bounds.clip(i, frame.answer(i, v[i])));
        return x;
    }

    /** Sweeps once over the coordinates, in place. It cannot raise the objective, and finds the zeros that some methods only approach. */
    void polish(double[] x) {
        double[] diagonal = a.diagonal();
        for (int i = 0; i < bounds.kinks().length && multipliers == null; i++) {
            x[i] = diagonal[i] > 0 ? bounds.minimum(i, x[i], audit.gradient(i, x), diagonal[i]) : x[i];
        }
    }

    /** Why the error at x cannot be told: the matrix, or the columns of the unknowns that nothing holds, are nearly dependent. */
    Optional<String> doubt(double[] x) {
        if (lost != null) {
            return Optional.of(lost);
        }
        if (isUnconstrained()) {
            return Optional.empty(); // such columns have been refused
        }
        return nearDependence(i -> bounds.isEmpty()
                || (x[i] > bounds.lower()[i] && x[i] < bounds.upper()[i] && (x[i] != 0 || bounds.kink(i) == 0)));
    }

    private boolean isUnconstrained() {
        return bounds.isEmpty() && constraints.count() == 0;
    }

    private Optional<String> nearDependence(IntPredicate chosen) {
        if (design == null) {
            return Optional.empty();
        }
        Optional<NearDependence.Found> found = NearDependence.among(design.a(), a, chosen);
        String column = design.name() + ": column "
                + found.map(some -> some.column() + 1).orElse(0);
        if (found.filter(NearDependence.Found::exact).isPresent() && constraints.count() == 0) {
            warnings.add(column + " is a combination of the others, so there are other solutions.");
        }
        return found.filter(some -> !some.exact())
                .map(
                        some -> column
                                + " is within about a millionth of a combination of the others, and least squares through"
                                + " A'A cannot resolve that. Centre columns such as dates, use an orthogonal basis, or drop it.");
    }

    /** Whether x has the claimed objective, which no single unknown can lower by over ten times the tolerance. */
    boolean withstands(double[] x, double claimed, double tolerance) {
        if (multipliers != null) {
            return true; // their own stopping test is made of the same residuals
        }
        double[] diagonal = a.diagonal();
        double gain = 0;
        double size = 0;
        for (int i = 0; i < x.length; i++) {
            if (diagonal[i] > 0) {
                double step = bounds.minimum(i, x[i], audit.gradient(i, x), diagonal[i]) - x[i];
                gain = Math.max(gain, diagonal[i] * step * step / 2);
                size += diagonal[i] * x[i] * x[i] + b[i] * b[i] / diagonal[i];
            }
        }
        double objective = objective(x);
        return gain <= 10 * tolerance * Math.abs(objective) + 1e-13 * size
                && objective - claimed
                        <= 1e-3 * Math.abs(claimed)
                                + (design != null && posed().constant() > 0
                                        ? 1e-9 * posed().constant() + 1e-28 * size
                                        : 1e-9 * size);
    }

    /** One for each constraint. */
    double[] multipliers(double[] v) {
        return multipliers == null ? new double[0] : multipliers.of(v);
    }

    double violation(double[] v) {
        return multipliers == null ? 0 : multipliers.violation(v);
    }

    /** From the data as they were given, and free of the cancellation that ill-conditioning brings. */
    double objective(double[] x) {
        return audit.objective(x);
    }

    /** The force that nothing balances, relative to b, with each row divided by the root of its diagonal. */
    double residual(double[] x, double[] y) {
        return audit.residual(x, y);
    }
}
