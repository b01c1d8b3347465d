package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.Workspace;

/**
 * A gradient term on tetrahedra. The hat functions of corners 1 to 3 have the gradients (m0, m1, m3), (0, m2, m4) and
 * (0, 0, m5).
 */
final class TetrahedronTerm extends CellTerm {
    TetrahedronTerm(Simplices cells, double[] weights, PowerLaw law) {
        super(cells, weights, law);
    }

    @Override
    double squaredGradient(double[] u, int cell) {
        int[] n = cells.corners;
        double[] m = cells.basis;
        int c = 4 * cell;
        int b = 6 * cell;
        double u1 = u[n[c + 1]] - u[n[c]];
        double u2 = u[n[c + 2]] - u[n[c]];
        double gx = m[b] * u1;
        double gy = m[b + 1] * u1 + m[b + 2] * u2;
        double gz = m[b + 3] * u1 + m[b + 4] * u2 + m[b + 5] * (u[n[c + 3]] - u[n[c]]);
        return gx * gx + gy * gy + gz * gz;
    }

    @Override
    public double change(double[] u, double[] d, double t, Workspace workspace) {
        int[] n = cells.corners;
        double[] m = cells.basis;
        double sum = 0;
        for (int cell = 0; cell < weights.length; cell++) {
            int c = 4 * cell;
            int b = 6 * cell;
            double u1 = u[n[c + 1]] - u[n[c]];
            double u2 = u[n[c + 2]] - u[n[c]];
            double d1 = t * (d[n[c + 1]] - d[n[c]]);
            double d2 = t * (d[n[c + 2]] - d[n[c]]);
            double gx = m[b] * u1;
            double gy = m[b + 1] * u1 + m[b + 2] * u2;
            double gz = m[b + 3] * u1 + m[b + 4] * u2 + m[b + 5] * (u[n[c + 3]] - u[n[c]]);
            double ex = m[b] * d1;
            double ey = m[b + 1] * d1 + m[b + 2] * d2;
            double ez = m[b + 3] * d1 + m[b + 4] * d2 + m[b + 5] * t * (d[n[c + 3]] - d[n[c]]);
            sum += weights[cell]
                    * law.change(
                            gx * gx + gy * gy + gz * gz, ex * (2 * gx + ex) + ey * (2 * gy + ey) + ez * (2 * gz + ez));
        }
        return sum;
    }

    @Override
    void assemble(double[] u, double floor, double flat, double bend, double[] gradient, double[] coupling) {
        int[] n = cells.corners;
        int[] edges = cells.edges;
        double[] m = cells.basis;
        double cap = law.diffusivity(flat);
        for (int cell = 0; cell < weights.length; cell++) {
            int c = 4 * cell;
            int b = 6 * cell;
            double m0 = m[b];
            double m1 = m[b + 1];
            double m2 = m[b + 2];
            double m3 = m[b + 3];
            double m4 = m[b + 4];
            double m5 = m[b + 5];
            double u1 = u[n[c + 1]] - u[n[c]];
            double u2 = u[n[c + 2]] - u[n[c]];
            double gx = m0 * u1;
            double gy = m1 * u1 + m2 * u2;
            double gz = m3 * u1 + m4 * u2 + m5 * (u[n[c + 3]] - u[n[c]]);
            double q = gx * gx + gy * gy + gz * gz;
            double diffusivity = weights[cell] * law.diffusivity(q);
            double p1 = m0 * gx + m1 * gy + m3 * gz; // the hat functions' gradients along g
            double p2 = m2 * gy + m4 * gz;
            double p3 = m5 * gz;
            gradient[n[c]] -= diffusivity * (p1 + p2 + p3);
            gradient[n[c + 1]] += diffusivity * p1;
            gradient[n[c + 2]] += diffusivity * p2;
            gradient[n[c + 3]] += diffusivity * p3;
            double across = (q > flat ? diffusivity : weights[cell] * cap) + weights[cell] * floor;
            double along = q > flat ? bend * diffusivity / q : 0;
            double h12 = across * (m1 * m2 + m3 * m4) + along * p1 * p2;
            double h13 = across * m3 * m5 + along * p1 * p3;
            double h23 = across * m4 * m5 + along * p2 * p3;
            coupling[edges[b]] += across * (m0 * m0 + m1 * m1 + m3 * m3) + along * p1 * p1 + h12 + h13;
            coupling[edges[b + 1]] += across * (m2 * m2 + m4 * m4) + along * p2 * p2 + h12 + h23;
            coupling[edges[b + 2]] -= h12;
            coupling[edges[b + 3]] += across * m5 * m5 + along * p3 * p3 + h13 + h23;
            coupling[edges[b + 4]] -= h13;
            coupling[edges[b + 5]] -= h23;
        }
    }
}
