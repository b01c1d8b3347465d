package io.schwarz.internal.solvers.models.graph;

import io.schwarz.internal.solvers.linear.iterative.ConjugateGradientLoop;
import io.schwarz.internal.solvers.schwarz.certificate.Certificate;
import io.schwarz.internal.solvers.schwarz.estimate.ErrorBudget;
import java.util.Arrays;
import java.util.PrimitiveIterator;

/** The scalars of conjugate gradients on one right side, and what they say of its error. The driver changes only its own copy. */
final class Recurrence {
    /** Once r'z has fallen this far since the residual was computed, the recurrence has drifted from the truth. */
    private static final double DRIFTED = 1e-26;

    /** Relative to the energy of the start, an energy below this is 0 up to rounding. */
    private static final double ZERO = 1e-14;

    double energy;
    double firstEnergy;

    /** The square of the residual's norm when it was last computed, and at the start. */
    double residual;

    double firstResidual;

    /** r'z now, and when the residual was last computed. */
    double work;

    double freshWork;

    /** p'Ap, and the products of y and w under the partitions' pivots. */
    double curvature;

    double yy;
    double yw;
    double ww;

    /** The largest |z|, and the least and greatest entry of the solution. */
    double correction;

    double least;
    double most;

    /**
     * The trace of the inverse of the Lanczos matrix, as in {@link ConjugateGradientLoop}, with |p|^2 / |z|^2. The largest trace so far
     * estimates how much larger than z the error is.
     */
    double inverseTrace;

    double directionSquare;
    double ratio = ConjugateGradientLoop.SAFETY;

    /** The coarse right sides of r and of A p. */
    double[] coarse = new double[0];

    double[] coarseProduct = new double[0];

    double[] numbers() {
        return new double[] {
            energy,
            firstEnergy,
            residual,
            firstResidual,
            work,
            freshWork,
            curvature,
            yy,
            yw,
            ww,
            correction,
            least,
            most,
            inverseTrace,
            directionSquare,
            ratio
        };
    }

    static Recurrence of(double[] numbers, double[] coarse, double[] coarseProduct) {
        Recurrence column = new Recurrence();
        PrimitiveIterator.OfDouble next = Arrays.stream(numbers).iterator();
        column.energy = next.nextDouble();
        column.firstEnergy = next.nextDouble();
        column.residual = next.nextDouble();
        column.firstResidual = next.nextDouble();
        column.work = next.nextDouble();
        column.freshWork = next.nextDouble();
        column.curvature = next.nextDouble();
        column.yy = next.nextDouble();
        column.yw = next.nextDouble();
        column.ww = next.nextDouble();
        column.correction = next.nextDouble();
        column.least = next.nextDouble();
        column.most = next.nextDouble();
        column.inverseTrace = next.nextDouble();
        column.directionSquare = next.nextDouble();
        column.ratio = next.nextDouble();
        column.coarse = coarse;
        column.coarseProduct = coarseProduct;
        return column;
    }

    Recurrence copy() {
        return of(numbers(), coarse, coarseProduct);
    }

    double size() {
        return Math.max(most, -least);
    }

    /** Whether more steps can gain nothing until the residual is computed anew. */
    boolean isSpent() {
        return !(curvature > 0 && work > DRIFTED * freshWork);
    }

    /** The estimated error of the energy, if the error is at most so many times z. */
    double energyError(double errorRatio) {
        return errorRatio * Math.max(0, work) / 2;
    }

    /** What that error is measured against. Where the minimum is 0, it is the energy of the start. */
    double scale(double errorRatio) {
        double zero = ZERO * Math.abs(firstEnergy);
        return Math.abs(energy) <= zero && energyError(errorRatio) <= zero ? Math.abs(firstEnergy) : Math.abs(energy);
    }

    ErrorBudget budget(double tolerance) {
        return new ErrorBudget(size(), size(), most - least, Certificate.promise(tolerance));
    }

    boolean meets(double errorRatio, double tolerance) {
        return energyError(errorRatio) <= tolerance * scale(errorRatio)
                && errorRatio * correction <= budget(tolerance).allowed();
    }
}
