package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.CompensatedSum;

/** The integral of (level + u)^4 / 4 by the vertex rule. Its Hessian vanishes at 0, so damping adds to it. */
record QuarticTerm(double[] masses, double level, double typicalHeight) implements NodalTerm {
    @Override
    public void addValue(double[] u, CompensatedSum sum) {
        for (int i = 0; i < masses.length; i++) {
            double x = level + u[i];
            sum.add(masses[i] * (x * x) * (x * x) / 4);
        }
    }

    @Override
    public double change(double[] u, double[] d, double t) {
        double sum = 0;
        for (int i = 0; i < masses.length; i++) {
            double x = level + u[i];
            double growth = t * d[i] * (2 * x + t * d[i]); // of u^2
            sum += masses[i] * growth * (2 * x * x + growth);
        }
        return sum / 4;
    }

    @Override
    public void linearise(double[] u, double damping, double[] gradient, double[] diagonal) {
        double floor = damping * typicalHeight * typicalHeight;
        for (int i = 0; i < masses.length; i++) {
            double x = level + u[i];
            gradient[i] += masses[i] * x * x * x;
            diagonal[i] += masses[i] * (3 * x * x + floor);
        }
    }
}
