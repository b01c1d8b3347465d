package io.schwarz.internal.solvers.models.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Mesh;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The typical sizes of an equation's data. Computing them evaluates every formula everywhere, so that bad values are
 * found before any work is done.
 *
 * @param slope a typical size of grad u
 * @param height a typical size of u
 * @param energy a typical size of the energy if a constant u could bring it to 0, and otherwise 0
 * @param curvature a typical second derivative of a density that the user typed
 * @param reaction a typical second derivative by u of a density that reads u, and otherwise 0
 * @param mixed whether the density has mixed derivatives by u and grad u
 * @param rough whether the coefficient jumps between neighbouring cells of a grid
 * @param contrast the greatest coefficient over the least
 * @param exponent the power by which the density grows from small gradients
 */
record DataScales(
        double slope,
        double height,
        double energy,
        double curvature,
        double reaction,
        boolean mixed,
        boolean rough,
        double contrast,
        double exponent)
        implements Serializable {
    /** Beyond this ratio, hat functions that ignore a jump make a poor coarse space. */
    private static final double JUMP = 4;

    /** The exponent of a density that is flat around 0. */
    private static final double STEEPEST = 10;

    /** The uncertainty in the estimated exponent of a typed density. */
    static final double EXPONENT_DOUBT = 0.05;

    private static final int CHUNK = 1 << 16;

    static DataScales of(
            Domain domain,
            Equation equation,
            Piecewise coefficient,
            Piecewise source,
            Constraints constraints,
            NaturalBoundary natural) {
        double[][] box = domain.boundingBox();
        double length = Math.max(box[1][0] - box[0][0], Math.max(box[1][1] - box[0][1], box[1][2] - box[0][2]));
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        double mean = 0;
        boolean rough = false;
        int cells = coefficient.isConstant() ? 1 : domain.cellCount();
        int[] corners = new int[domain.dimension() + 1];
        double[] xyz = domain.point();
        IntToDoubleFunction values = coefficient.atCentres(domain);
        float[] lastAtNode = new float[cells == 1 ? 0 : domain.nodeCount()];
        for (int cell = 0; cell < cells; cell++) {
            double a = values.applyAsDouble(cell);
            domain.corners(cell, corners);
            least = Math.min(least, a);
            most = Math.max(most, a);
            mean += a / cells;
            for (int c = 0; c < corners.length && cells > 1; c++) {
                double near = lastAtNode[corners[c]];
                rough |= near > 0 && (a > JUMP * near || near > JUMP * a);
                lastAtNode[corners[c]] = (float) a;
            }
        }
        // In a strip of width L / 2, the flux a |grad u|^(s - 1) reaches f L / 4.
        double s = equation.exponent();
        double flux = meanSource(domain, source) * length / 4
                + natural.mostInflow
                + Math.min(natural.mostTransfer, mean / length) * ambientRange(natural, constraints);
        Integrand density = equation.densityOn(domain);
        domain.position(domain.nodeCount() / 2, xyz);
        double slope = Math.max(
                density == null
                        ? Math.pow(flux / mean, 1 / (s - 1))
                        : sizeOf(density, density.slope, xyz, constraints, flux / mean, 1),
                forcedRange(domain, constraints, flux == 0) / length);
        if (!(slope > 1e-100 && slope < 1e100) && flux > 0) {
            throw new InputException(
                    "With option `exponent` " + Numbers.brief(s) + ", this source would give slopes near "
                            + Numbers.rounded(slope, 1)
                            + ", whose powers double precision cannot hold. Scale the source or the coefficient.");
        }
        slope = slope == 0 ? 1 : slope;
        double volume = volume(domain);
        double height = equation.isQuartic() && flux > 0
                ? Math.min(slope * length, Math.cbrt(4 * flux / length))
                : slope * length;
        if (density != null) {
            height = probedHeight(domain, equation, density, constraints, 4 * flux / length, mean, slope, height);
            double centre = density.centre(xyz, constraints);
            double secant = density.curvature(density.slope, xyz, centre, slope);
            double curvature = secant > 0 ? secant : 1;
            double exponent = 2
                    + Math.log(curvature / density.curvature(density.slope, xyz, centre, slope / 100)) / Math.log(100);
            DoubleSummaryStatistics range = density.curvatures(density.slope, domain, constraints, slope);
            return new DataScales(
                    slope,
                    height,
                    least * volume * curvature * slope * slope / 2,
                    curvature,
                    reaction(density, domain, constraints, height, curvature / (length * length)),
                    density.isMixed(),
                    rough,
                    most / least * (range.getMax() / range.getMin()),
                    Math.min(exponent, STEEPEST));
        }
        boolean mayVanish = flux == 0 && !equation.isQuartic();
        return new DataScales(
                slope,
                height,
                mayVanish ? least * volume * Math.pow(slope, s) / s : 0,
                0,
                0,
                false,
                rough,
                most / least,
                s);
    }

    /**
     * Lowers a typical size of u to where the density or the potential alone balances a load, and probes the convexity
     * of both at that size.
     */
    private static double probedHeight(
            Domain domain,
            Equation equation,
            Integrand density,
            Constraints constraints,
            double load,
            double coefficient,
            double slope,
            double most) {
        double[] xyz = domain.point();
        domain.position(domain.nodeCount() / 2, xyz);
        double height = density.readsU() && load > 0
                ? Math.min(most, sizeOf(density, density.height, xyz, constraints, load / coefficient, most))
                : most;
        density.probe(domain, constraints, height, slope);
        if (equation.potential() != null) {
            Integrand potential = new Integrand(equation.potential(), domain, 0);
            height = load > 0
                    ? Math.min(height, sizeOf(potential, potential.height, xyz, constraints, load, height))
                    : height;
            potential.probe(domain, constraints, height, slope);
        }
        return height;
    }

    /** Where the density is flat in u, {@code otherwise} lets damping keep a Hessian without fixed nodes definite. */
    private static double reaction(
            Integrand density, Domain domain, Constraints constraints, double height, double otherwise) {
        if (!density.readsU()) {
            return 0;
        }
        double mean =
                density.curvatures(density.height, domain, constraints, height).getAverage();
        return mean > 0 ? mean : otherwise;
    }

    /** The size of a variable at which the derivative by it reaches a flux, or {@code otherwise} if it never does. */
    private static double sizeOf(
            Integrand formula, int variable, double[] xyz, Constraints constraints, double flux, double otherwise) {
        double centre = formula.centre(xyz, constraints);
        for (double size = 1e-30; size < 1e30 && flux > 0; size *= 1.2) {
            if (size * formula.curvature(variable, xyz, centre, size) >= flux) {
                return size;
            }
        }
        return flux > 0 ? otherwise : 0;
    }

    /** How far the ambient values are from the level. */
    private static double ambientRange(NaturalBoundary natural, Constraints constraints) {
        return natural.ambients()
                .map(ambient -> Math.abs(ambient - constraints.level()))
                .max()
                .orElse(0);
    }

    private static double volume(Domain domain) {
        return domain instanceof Mesh mesh
                ? IntStream.range(0, mesh.cellCount())
                        .mapToDouble(mesh::measure)
                        .sum()
                : 1;
    }

    private static double meanSource(Domain domain, Piecewise source) {
        if (!source.isNodal(domain)) {
            return IntStream.range(0, domain.cellCount())
                    .mapToDouble(source.atCentres(domain))
                    .map(Math::abs)
                    .average()
                    .orElse(0);
        }
        int nodes = source.isConstant() ? 1 : domain.nodeCount();
        double[] xyz = domain.point();
        double mean = 0;
        for (int node = 0; node < nodes; node++) {
            domain.position(node, xyz);
            mean += Math.abs(source.at(0, xyz)) / nodes;
        }
        return mean;
    }

    /**
     * How far the boundary values and obstacles force u to vary. If they do not and there is no source, it is how far
     * they force u from its start.
     */
    private static double forcedRange(Domain domain, Constraints constraints, boolean sourceless) {
        double highest = Arrays.stream(constraints.fixedValues()).max().orElse(Double.NEGATIVE_INFINITY);
        double lowest = Arrays.stream(constraints.fixedValues()).min().orElse(Double.POSITIVE_INFINITY);
        for (int first = 0; first < domain.nodeCount(); first += CHUNK) {
            int from = first;
            Bounds bounds = constraints.bounds(Math.min(CHUNK, domain.nodeCount() - from), i -> from + i);
            for (int i = 0; i < bounds.lower().length; i++) {
                highest = Math.max(highest, bounds.lower()[i]);
                lowest = Math.min(lowest, bounds.upper()[i]);
            }
        }
        if (highest - lowest > 0 || !sourceless) {
            return Math.max(0, highest - lowest);
        }
        return Math.max(0, Math.max(highest, -lowest));
    }
}
