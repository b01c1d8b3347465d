package io.schwarz.internal.solvers.models.regression.factors;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradientLoop;
import io.schwarz.internal.solvers.linear.iterative.Preconditioner;
import io.schwarz.internal.solvers.models.regression.rows.DesignMatrix;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Conjugate gradients on several right sides in step, so that one job serves the products of all. */
public final class BatchedGradients {
    private final List<Side> sides;
    private final UnaryOperator<List<double[]>> matrix;
    private int iterations;

    /**
     * From x = 0. The size of a residual r is r'z, for the preconditioned residual z, and is about twice the energy of the error.
     *
     * @param matrix multiplies each of some vectors
     * @param share a side is solved once its size is at most this share of the first, or at most its floor
     */
    public BatchedGradients(
            UnaryOperator<List<double[]>> matrix,
            Preconditioner preconditioner,
            List<double[]> rights,
            double share,
            double[] floors) {
        this.matrix = matrix;
        sides = IntStream.range(0, rights.size())
                .mapToObj(k -> new Side(rights.get(k), share, floors[k]))
                .toList();
        restart(preconditioner);
    }

    /** Goes on from the present solutions under another preconditioner. */
    public void restart(Preconditioner preconditioner) {
        sides.parallelStream().forEach(side -> side.restart(preconditioner));
    }

    /** Takes up to so many steps, and says whether all sides are solved. */
    public boolean advance(int steps) {
        for (int step = 0; step < steps && !open().isEmpty(); step++, iterations++) {
            List<Side> open = open();
            List<double[]> products =
                    matrix.apply(open.stream().map(side -> side.direction).toList());
            IntStream.range(0, open.size()).parallel().forEach(k -> open.get(k).step(products.get(k)));
        }
        return open().isEmpty();
    }

    private List<Side> open() {
        return sides.stream().filter(side -> side.size > side.target()).toList();
    }

    /** The largest share of its first size that an unsolved side still has. */
    public double remaining() {
        return open().stream().mapToDouble(side -> side.size / side.first).max().orElse(0);
    }

    public int iterations() {
        return iterations;
    }

    public double[] solution(int side) {
        return sides.get(side).x;
    }

    public double[] residual(int side) {
        return sides.get(side).residual;
    }

    private static final class Side extends ConjugateGradientLoop {
        private final double share;
        private final double floor;
        private final double[] x;
        private final double[] residual;
        private final double[] z;
        private double[] direction = {};
        private double[] product = {};
        private Preconditioner preconditioner = (r, same) -> System.arraycopy(r, 0, same, 0, r.length);
        private double size;
        private double first;

        Side(double[] right, double share, double floor) {
            this.share = share;
            this.floor = floor;
            x = new double[right.length];
            residual = right.clone();
            z = new double[right.length];
        }

        double target() {
            return Math.max(floor, share * first);
        }

        void restart(Preconditioner other) {
            preconditioner = other;
            other.apply(residual, z);
            direction = z.clone();
            size = Dense.dot(residual, z, z.length);
            first = Math.max(first, size);
        }

        /** Only rounding gives a direction no curvature, and nothing more can be gained then. */
        void step(double[] matrixTimesDirection) {
            product = matrixTimesDirection;
            if (!advance()) {
                size = 0;
            }
        }

        @Override
        protected double curvature() {
            return Dense.dot(direction, product, x.length);
        }

        @Override
        protected double slope() {
            return size;
        }

        @Override
        protected void move(double step) {
            DesignMatrix.addScaled(step, direction, 0, x, 0, x.length);
            DesignMatrix.addScaled(-step, product, 0, residual, 0, x.length);
            preconditioner.apply(residual, z);
        }

        /** The direction is a new array, since workers may keep what they were sent. */
        @Override
        protected double conjugate(double curvature) {
            double before = size;
            size = Dense.dot(residual, z, z.length);
            direction = Dense.combine(1, z, size / before, direction);
            return size / before;
        }
    }
}
