package io.schwarz.internal.solvers.models.program.interior;

import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.linear.iterative.ConjugateGradientLoop;
import java.util.Arrays;

/**
 * Multipliers prove that rows contradict each other only if C'y = 0, and those of Newton's systems miss that by their rounding. This minimises |C'y|^2 / 2 from
 * such multipliers by conjugate gradients, and leaves those that are 0 at 0.
 */
final class Purification extends ConjugateGradientLoop {
    /** A multiplier below this share of the largest is taken for 0. */
    private static final double NOISE = 1e-7;

    /** The steps end once the square of the gradient has fallen this far. */
    private static final double REDUCTION = 1e-12;

    private static final int MOST_STEPS = 200;

    private final StandardForm form;
    private final boolean[] used;
    private double[] y;
    private double[] residual;
    private double[] direction;
    private double[] product = new double[0];

    private Purification(StandardForm form, double[] multipliers) {
        this.form = form;
        used = new boolean[multipliers.length];
        y = new double[multipliers.length];
        double noise = NOISE * Dense.largest(multipliers);
        for (int row = 0; row < y.length; row++) {
            used[row] = Math.abs(multipliers[row]) > noise;
            y[row] = used[row] ? multipliers[row] : 0;
        }
        residual = Arrays.stream(times(y)).map(entry -> -entry).toArray();
        direction = residual;
    }

    /** Takes and returns a multiplier for each row of the form. */
    static double[] of(StandardForm form, double[] multipliers) {
        Purification loop = new Purification(form, multipliers);
        double goal = REDUCTION * loop.slope();
        boolean moved = true;
        for (int k = 0; k < MOST_STEPS && moved && loop.slope() > goal; k++) {
            moved = loop.advance();
        }
        return loop.y;
    }

    /** C C' v on the rows that are used. */
    private double[] times(double[] v) {
        double[] combined = form.addTransposed(v, new double[form.size]);
        double[] result = new double[v.length];
        Arrays.setAll(result, row -> used[row] ? form.c.times(row, combined) : 0);
        return result;
    }

    @Override
    protected double curvature() {
        product = times(direction);
        return Dense.dot(direction, product, y.length);
    }

    @Override
    protected double slope() {
        return Dense.dot(direction, residual, y.length);
    }

    @Override
    protected void move(double size) {
        y = Dense.combine(1, y, size, direction);
        residual = Dense.combine(1, residual, -size, product);
    }

    @Override
    protected double conjugate(double curvature) {
        double beta = -Dense.dot(residual, product, y.length) / curvature;
        direction = Dense.combine(1, residual, beta, direction);
        return beta;
    }
}
