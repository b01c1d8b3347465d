package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.partitioners.subdomain.Patch;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Builds the terms on patches. Patches of one shape share their geometry, and whatever follows from constant data. */
final class PatchAssembler {
    private final Domain domain;
    private final Equation equation;
    private final Piecewise coefficient;
    private final IntToDoubleFunction coefficientAt;
    private final Piecewise source;
    private final RobinTerm robin;
    private final DataScales scales;
    private final double level;
    private final @Nullable Integrand density;
    private final @Nullable Integrand potential;
    private final Map<Patch.Shape, Assembled> byShape = new IdentityHashMap<>();
    private final double[] xyz;

    private record Assembled(Simplices cells, double[] basisGradients, GradientTerm gradientTerm, double[] loads) {}

    PatchAssembler(
            Domain domain,
            Equation equation,
            Piecewise coefficient,
            Piecewise source,
            RobinTerm robin,
            DataScales scales,
            double level) {
        this.source = source;
        this.robin = robin;
        this.xyz = domain.point();
        this.coefficientAt = coefficient.atCentres(domain);
        this.level = level;
        this.domain = domain;
        this.equation = equation;
        this.coefficient = coefficient;
        this.scales = scales;
        this.density = equation.densityOn(domain);
        this.potential = equation.potential() == null ? null : new Integrand(equation.potential(), domain, 0);
    }

    Terms terms(Patch patch) {
        Assembled sameShape = byShape.get(patch.shape());
        Simplices cells = sameShape != null ? sameShape.cells : new Simplices(domain, patch);
        double[] basisGradients = sameShape != null
                ? sameShape.basisGradients
                : density == null ? new double[0] : Simplices.basisGradients(domain, patch, density.components);
        boolean uniform = coefficient.isConstant() && (density == null || !density.readsPosition());
        GradientTerm term =
                sameShape != null && uniform ? sameShape.gradientTerm : gradientTerm(patch, cells, basisGradients);
        double[] loads = sameShape != null && source.isConstant() ? sameShape.loads : loads(patch, cells);
        if (sameShape == null && patch.shape().repeats()) {
            byShape.put(patch.shape(), new Assembled(cells, basisGradients, term, loads));
        }
        return new PatchTerms(patch.nodes(), term, loads, level, nodalTerms(patch.nodes(), cells.masses));
    }

    private List<NodalTerm> nodalTerms(int[] nodes, double[] masses) {
        List<NodalTerm> terms = new ArrayList<>();
        RobinTerm boundary = robin.on(nodes, masses);
        if (boundary.nodes().length > 0) {
            terms.add(boundary);
        }
        if (potential != null) {
            domain.position(nodes.length == 0 ? 0 : nodes[0], xyz);
            double typical = potential.curvature(potential.height, xyz, 0, scales.height());
            double[][] positions = points(potential, masses.length, i -> domain.position(nodes[i], xyz));
            terms.add(new PotentialTerm(masses, positions, potential, level, scales.height(), typical));
        } else if (equation.isQuartic()) {
            terms.add(new QuarticTerm(masses, level, scales.height()));
        }
        return terms;
    }

    /**
     * Returns {@code count} points, axis by axis, or none if the formula does not read them. {@code place} writes each
     * point into {@code xyz}.
     */
    private double[][] points(Integrand reader, int count, IntConsumer place) {
        if (!reader.readsPosition()) {
            return new double[0][];
        }
        double[][] points = new double[xyz.length][count];
        for (int i = 0; i < count; i++) {
            place.accept(i);
            for (int axis = 0; axis < xyz.length; axis++) {
                points[axis][i] = xyz[axis];
            }
        }
        return points;
    }

    private GradientTerm gradientTerm(Patch patch, Simplices cells, double[] basisGradients) {
        double[] weights = cells.measures.clone();
        Arrays.setAll(weights, cell -> weights[cell] * coefficientAt.applyAsDouble(patch.cell(cell)));
        if (density != null) {
            int[] corners = new int[domain.dimension() + 1];
            double[] scratch = domain.point();
            double[][] centroids =
                    points(density, weights.length, cell -> domain.centre(patch.cell(cell), xyz, corners, scratch));
            return new DensityTerm(cells, basisGradients, weights, centroids, density, scales, level);
        }
        PowerLaw law = new PowerLaw(equation.exponent(), scales.slope());
        CellTerm term = domain.dimension() == 2
                ? new TriangleTerm(cells, weights, law)
                : new TetrahedronTerm(cells, weights, law);
        return equation.exponent() == 2 ? new LaplaceTerm(term) : term;
    }

    /** The load vector by the vertex rule. A source that jumps is evaluated at each corner with its cell's formula. */
    private double[] loads(Patch patch, Simplices cells) {
        double[] loads = new double[patch.nodes().length];
        int width = domain.dimension() + 1;
        if (source.isNodal(domain)) {
            for (int i = 0; i < loads.length; i++) {
                domain.position(patch.nodes()[i], xyz);
                loads[i] = cells.masses[i] * source.at(0, xyz);
            }
            return loads;
        }
        for (int c = 0; c < cells.corners.length; c++) {
            domain.position(patch.nodes()[cells.corners[c]], xyz);
            domain.enter(patch.cell(c / width), xyz);
            loads[cells.corners[c]] += cells.measures[c / width] / width * source.at(patch.cell(c / width), xyz);
        }
        return loads;
    }
}
