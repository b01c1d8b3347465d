package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.vtk.VtuWriter;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The flux -a dW/d(grad u) in each cell, for one thread. If W reads u, it is the mean over the corners. */
final class Fluxes implements VtuWriter.Flux {
    private final Domain domain;
    private final IntToDoubleFunction v;
    private final double level;
    private final IntToDoubleFunction coefficient;
    private final PowerLaw law;
    private final @Nullable Integrand density;
    private final int[] corners;
    private final double[] point;
    private final double[] scratch;
    private final double[] slope = new double[3];
    private final double[] origin = new double[3];
    private final double[][] frame = new double[3][3];

    Fluxes(Domain domain, Equation equation, Piecewise coefficient, IntToDoubleFunction v, double level) {
        this.domain = domain;
        this.v = v;
        this.level = level;
        this.coefficient = coefficient.atCentres(domain);
        law = new PowerLaw(equation.exponent(), 1);
        density = equation.densityOn(domain);
        corners = new int[domain.dimension() + 1];
        point = domain.point();
        scratch = domain.point();
    }

    @Override
    public void in(int cell, double[] flux) {
        gradient(cell, flux);
        double factor = -coefficient.applyAsDouble(cell);
        if (density == null) {
            factor *= law.diffusivity(dot(flux, flux));
        } else {
            domain.centre(cell, point, corners, scratch);
            System.arraycopy(flux, 0, slope, 0, 3);
            Arrays.fill(flux, 0);
            int points = density.readsU() ? corners.length : 1;
            for (int c = 0; c < points; c++) {
                density.addFlux(point, level + v.applyAsDouble(corners[c]), slope, 1.0 / points, flux);
            }
        }
        for (int axis = 0; axis < 3; axis++) {
            flux[axis] = factor * flux[axis] + 0.0;
        }
    }

    /**
     * Computes grad u by Gram-Schmidt on the edges from the first corner. Each edge adds the part of its difference in
     * u that the earlier edges do not explain.
     */
    private void gradient(int cell, double[] gradient) {
        domain.corners(cell, corners);
        domain.position(corners[0], origin);
        Arrays.fill(gradient, 0);
        for (int c = 1; c < corners.length; c++) {
            double[] edge = frame[c - 1];
            domain.position(corners[c], edge);
            add(-1, origin, edge);
            double rise = v.applyAsDouble(corners[c]) - v.applyAsDouble(corners[0]) - dot(gradient, edge);
            for (int k = 0; k < c - 1; k++) {
                add(-dot(frame[k], edge) / dot(frame[k], frame[k]), frame[k], edge);
            }
            add(rise / dot(edge, edge), edge, gradient);
        }
    }

    private static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    private static void add(double factor, double[] a, double[] sum) {
        for (int axis = 0; axis < 3; axis++) {
            sum[axis] += factor * a[axis];
        }
    }
}
