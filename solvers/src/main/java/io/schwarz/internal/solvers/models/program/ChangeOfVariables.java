package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.solvers.linear.Scaling;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.Stripes;
import io.schwarz.internal.solvers.models.sparse.Quadratic;
import io.schwarz.internal.solvers.schwarz.problem.AffineScaling;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import io.schwarz.internal.solvers.schwarz.problem.Conditioning;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Poses a program in the unknowns v that the solver works in, where x = origin + S v. {@link Origin} chooses the origin
 * and {@link Scaling} the diagonal S.
 */
final class ChangeOfVariables {
    final Origin origin;
    private final ProgramData data;
    private final SparseRows a;
    private final double[] b;
    private final Bounds bounds;
    private final boolean semidefinite;
    private @Nullable Quadratic posed;

    ChangeOfVariables(ProgramData data, boolean semidefinite) {
        this.data = data;
        this.a = data.a();
        this.b = data.b();
        this.bounds = data.bounds();
        this.semidefinite = semidefinite;
        this.origin = Origin.of(data);
    }

    /** The quadratic in v. It is made on first use, because a plain linear system needs no scaling. */
    Quadratic posed() {
        posed = posed == null ? pose(Scaling.units(a, data.diagonal())) : posed;
        return posed;
    }

    private Quadratic pose(double[] units) {
        LeastSquares leastSquares = data.leastSquares();
        boolean moved = !origin.isZero();
        AffineScaling scaling =
                new AffineScaling(b.length, origin.level(), moved ? origin.point() : new double[0], units);
        double[] rhs;
        double constant;
        if (leastSquares != null) {
            double[] misfit = Stripes.residual(leastSquares.a(), origin.point(), leastSquares.b());
            rhs = leastSquares.transpose().times(misfit);
            constant = Dense.dot(misfit, misfit, misfit.length) / 2;
        } else {
            rhs = rhs();
            constant = data.quadraticAt(origin.point(), rhs);
        }
        for (int i = 0; i < units.length; i++) {
            rhs[i] *= units[i];
        }
        Bounds within = bounds.range(0, b.length);
        Arrays.setAll(within.lower(), i -> (bounds.lower()[i] - scaling.origin(i)) / scaling.unit(i));
        Arrays.setAll(within.upper(), i -> (bounds.upper()[i] - scaling.origin(i)) / scaling.unit(i));
        Arrays.setAll(within.kinks(), i -> bounds.kinks()[i] * scaling.unit(i));
        SparseRows matrix = units.length > 0 ? a.scaled(units, units) : a;
        double rounding = Math.ulp(1.0) * Math.sqrt((double) a.values().length / b.length) / 2;
        Conditioning conditioning = new Conditioning(
                !semidefinite && data.constraints().count() == 0 && Scaling.isMildDiffusion(matrix),
                semidefinite,
                data.constraints().count() == 0 ? 1 : 2,
                leastSquares != null || units.length > 0 ? rounding : 0);
        return new Quadratic(matrix, rhs, constant, within, semidefinite, leastSquares != null, scaling, conditioning);
    }

    /** The right side of the unscaled system in v: b - A origin. */
    double[] rhs() {
        return origin.isZero() ? b.clone() : origin.rhs(a, b);
    }

    /** The x for which v stands. An entry on a bound gets that bound exactly. */
    double[] solution(double[] v) {
        double[] x = new double[b.length];
        Bounds within = posed().bounds();
        AffineScaling scaling = posed().scaling();
        Arrays.setAll(
                x,
                i -> bounds.isEmpty()
                        ? scaling.solution(i, v[i])
                        : v[i] <= within.lower()[i]
                                ? bounds.lower()[i]
                                : v[i] >= within.upper()[i]
                                        ? bounds.upper()[i]
                                        : bounds.clip(i, scaling.solution(i, v[i])));
        return x;
    }
}
