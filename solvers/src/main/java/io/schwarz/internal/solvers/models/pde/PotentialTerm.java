package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.formula.Tape;
import io.schwarz.internal.solvers.kernel.CompensatedSum;

/**
 * The integral of a potential V(x, level + u) that the user typed, by the vertex rule.
 *
 * @param positions axis by axis, or none if the potential does not read them
 * @param height a typical size of u
 * @param curvature a typical second derivative, of which damping adds a share
 */
record PotentialTerm(
        double[] masses, double[][] positions, Integrand potential, double level, double height, double curvature)
        implements NodalTerm {
    private int load(Tape tape, double[] u, int from) {
        int count = Math.min(Tape.BATCH, masses.length - from);
        Integrand.place(tape, positions, from, count);
        double[] values = tape.input(potential.height);
        for (int i = 0; i < count; i++) {
            values[i] = level + u[from + i];
        }
        return count;
    }

    @Override
    public void addValue(double[] u, CompensatedSum sum) {
        for (int from = 0; from < masses.length; from += Tape.BATCH) {
            int count = load(potential.value, u, from);
            potential.value.evaluate(count);
            for (int i = 0; i < count; i++) {
                Integrand.requireBounded(Math.abs(u[from + i]), height);
                sum.add(masses[from + i] * potential.finiteValue(i));
            }
        }
    }

    @Override
    public double change(double[] u, double[] d, double t) {
        double sum = 0;
        for (int from = 0; from < masses.length; from += Tape.BATCH) {
            int count = load(potential.value, u, from);
            double[] steps = potential.value.inputChange(potential.height);
            for (int i = 0; i < count; i++) {
                steps[i] = t * d[from + i];
            }
            double[] changes = potential.value.change(count);
            for (int i = 0; i < count; i++) {
                sum += masses[from + i] * changes[i];
            }
        }
        return sum;
    }

    @Override
    public void linearise(double[] u, double damping, double[] gradient, double[] diagonal) {
        for (int from = 0; from < masses.length; from += Tape.BATCH) {
            int count = load(potential.derivatives, u, from);
            potential.derivatives.evaluate(count);
            double[] first = potential.derivatives.output(0);
            double[] second = potential.derivatives.output(1);
            for (int i = 0; i < count; i++) {
                Integrand.requireBounded(Math.abs(u[from + i]), height);
                if (second[i] < 0) {
                    potential.requireConvex(i);
                }
                gradient[from + i] += Double.isNaN(first[i]) ? 0 : masses[from + i] * first[i];
                diagonal[from + i] += masses[from + i]
                        * (Double.isFinite(second[i]) ? Math.max(0, second[i]) + damping * curvature : curvature);
            }
        }
    }
}
