package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Simplex;
import io.schwarz.internal.partitioners.subdomain.Patch;
import io.schwarz.internal.solvers.linear.Sparsity;
import java.util.Arrays;

/**
 * The geometry of a patch. Let Q R be the matrix of a cell's edges from its first corner. In the frame Q, the gradient
 * of u is the lower triangular matrix inverse(R') times the differences of u along those edges. This also holds for a
 * surface in space.
 */
final class Simplices {
    final int dimension;
    final int[] corners;
    /** For each cell, its edges 01 02 12, and in a tetrahedron then 03 13 23. */
    final int[] edges;
    /** For each cell, the triangular matrix row by row. */
    final double[] basis;

    final double[] measures;
    /** For each node, its weight in the vertex rule. */
    final double[] masses;

    final Sparsity sparsity;
    /** About the distance across the patch. */
    final double diameter;

    Simplices(Domain domain, Patch patch) {
        dimension = domain.dimension();
        int count = patch.shape().cells().length;
        int perCell = dimension * (dimension + 1) / 2;
        corners = patch.shape().corners();
        edges = new int[perCell * count];
        basis = new double[perCell * count];
        measures = new double[count];
        masses = new double[patch.nodes().length];
        double[] points = points(domain, patch.nodes());
        double reach = 0;
        for (int i = 0; i < masses.length; i++) {
            reach = Math.max(reach, Simplex.squaredDistance(points, 0, i));
        }
        diameter = Math.sqrt(reach);
        Numbering numbering = new Numbering(count + masses.length); // about as many edges, by Euler's formula

        double[] frame = new double[9];
        for (int cell = 0, e = 0; cell < count; cell++) {
            int first = (dimension + 1) * cell;
            measures[cell] = orthogonalise(dimension, points, corners, first, frame, basis, perCell * cell);
            for (int b = 0; b <= dimension; b++) {
                masses[corners[first + b]] += measures[cell] / (dimension + 1);
                for (int a = 0; a < b; a++) {
                    edges[e++] = numbering.add(Sparsity.edge(corners[first + a], corners[first + b]));
                }
            }
        }
        sparsity = new Sparsity(masses.length, patch.shape().free(), numbering);
    }

    /** The coordinates of some nodes, three for each. */
    static double[] points(Domain domain, int[] nodes) {
        double[] points = new double[3 * nodes.length];
        double[] xyz = new double[3];
        for (int i = 0; i < nodes.length; i++) {
            domain.position(nodes[i], xyz);
            System.arraycopy(xyz, 0, points, 3 * i, 3);
        }
        return points;
    }

    /**
     * The gradients in space of the hat functions of each cell's corners after the first: by cell, component and
     * corner.
     */
    static double[] basisGradients(Domain domain, Patch patch, int components) {
        int dimension = domain.dimension();
        double[] points = points(domain, patch.nodes());
        double[] basisGradients = new double[patch.shape().cells().length * components * dimension];
        double[] frame = new double[9];
        double[] basis = new double[6];
        for (int cell = 0, at = 0; at < basisGradients.length; cell++) {
            Arrays.fill(basis, 0);
            orthogonalise(dimension, points, patch.shape().corners(), (dimension + 1) * cell, frame, basis, 0);
            for (int k = 0; k < components * dimension; k++, at++) {
                for (int i = k % dimension; i < dimension; i++) {
                    basisGradients[at] += frame[3 * i + k / dimension] * basis[i * (i + 1) / 2 + k % dimension];
                }
            }
        }
        return basisGradients;
    }

    /** Gram-Schmidt on one cell's edges. Writes its triangular matrix into zeros, and returns its measure. */
    private static double orthogonalise(
            int dimension, double[] points, int[] corners, int first, double[] frame, double[] basis, int at) {
        double measure = 1;
        int origin = 3 * corners[first];
        for (int i = 0; i < dimension; i++) {
            int tip = 3 * corners[first + i + 1];
            int row = at + i * (i + 1) / 2;
            double x = points[tip] - points[origin];
            double y = points[tip + 1] - points[origin + 1];
            double z = points[tip + 2] - points[origin + 2];
            basis[row + i] = 1;
            for (int j = 0; j < i; j++) {
                double along = x * frame[3 * j] + y * frame[3 * j + 1] + z * frame[3 * j + 2];
                x -= along * frame[3 * j];
                y -= along * frame[3 * j + 1];
                z -= along * frame[3 * j + 2];
                for (int k = 0; k <= j; k++) {
                    basis[row + k] -= along * basis[at + j * (j + 1) / 2 + k];
                }
            }
            double height = Math.sqrt(x * x + y * y + z * z);
            double inverse = 1 / height;
            frame[3 * i] = x * inverse;
            frame[3 * i + 1] = y * inverse;
            frame[3 * i + 2] = z * inverse;
            for (int k = 0; k <= i; k++) {
                basis[row + k] *= inverse;
            }
            measure *= height;
        }
        return measure / (dimension == 2 ? 2 : 6);
    }
}
