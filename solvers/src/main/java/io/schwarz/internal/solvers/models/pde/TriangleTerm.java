package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.solvers.kernel.Workspace;

/** A gradient term on triangles. The hat functions of corners 1 and 2 have the gradients (m0, m1) and (0, m2). */
final class TriangleTerm extends CellTerm {
    TriangleTerm(Simplices cells, double[] weights, PowerLaw law) {
        super(cells, weights, law);
    }

    @Override
    double squaredGradient(double[] u, int cell) {
        int[] n = cells.corners;
        double[] m = cells.basis;
        int c = 3 * cell;
        double u1 = u[n[c + 1]] - u[n[c]];
        double gx = m[c] * u1;
        double gy = m[c + 1] * u1 + m[c + 2] * (u[n[c + 2]] - u[n[c]]);
        return gx * gx + gy * gy;
    }

    @Override
    public double change(double[] u, double[] d, double t, Workspace workspace) {
        int[] n = cells.corners;
        double[] m = cells.basis;
        double sum = 0;
        for (int cell = 0; cell < weights.length; cell++) {
            int c = 3 * cell;
            double u1 = u[n[c + 1]] - u[n[c]];
            double d1 = t * (d[n[c + 1]] - d[n[c]]);
            double gx = m[c] * u1;
            double gy = m[c + 1] * u1 + m[c + 2] * (u[n[c + 2]] - u[n[c]]);
            double ex = m[c] * d1;
            double ey = m[c + 1] * d1 + m[c + 2] * t * (d[n[c + 2]] - d[n[c]]);
            sum += weights[cell] * law.change(gx * gx + gy * gy, ex * (2 * gx + ex) + ey * (2 * gy + ey));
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
            int c = 3 * cell;
            double m0 = m[c];
            double m1 = m[c + 1];
            double m2 = m[c + 2];
            double u1 = u[n[c + 1]] - u[n[c]];
            double gx = m0 * u1;
            double gy = m1 * u1 + m2 * (u[n[c + 2]] - u[n[c]]);
            double q = gx * gx + gy * gy;
            double diffusivity = weights[cell] * law.diffusivity(q);
            double p1 = m0 * gx + m1 * gy; // the hat functions' gradients along g
            double p2 = m2 * gy;
            gradient[n[c]] -= diffusivity * (p1 + p2);
            gradient[n[c + 1]] += diffusivity * p1;
            gradient[n[c + 2]] += diffusivity * p2;
            double across = (q > flat ? diffusivity : weights[cell] * cap) + weights[cell] * floor;
            double along = q > flat ? bend * diffusivity / q : 0;
            double h12 = across * m1 * m2 + along * p1 * p2;
            coupling[edges[c]] += across * (m0 * m0 + m1 * m1) + along * p1 * p1 + h12;
            coupling[edges[c + 1]] += across * m2 * m2 + along * p2 * p2 + h12;
            coupling[edges[c + 2]] -= h12;
        }
    }
}
