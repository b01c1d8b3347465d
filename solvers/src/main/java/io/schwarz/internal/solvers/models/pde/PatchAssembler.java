package io.schwarz.internal.solvers.models.pde;

import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.partitioners.subdomain.Patch;
import io.schwarz.internal.solvers.schwarz.problem.Terms;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Builds the terms on patches. Patches of one shape share their geometry, and whatever follows from constant data. */
final class PatchAssembler {
    private final Domain domain;
    private final Equation equation;
    private final Piecewise coefficient;
    private final IntToDoubleFunction stiffness;
    private final Piecewise source;
    private final RobinCoefficients skin;
    private final DataSurvey survey;
    private final double level;
    private final @Nullable Integrand density;
    private final @Nullable Integrand potential;
    private final Map<Patch.Shape, Assembled> byShape = new IdentityHashMap<>();
    private final double[] xyz;

    private record Assembled(Simplices cells, double[] hats, GradientTerm gradientTerm, double[] loads) {}

    PatchAssembler(
            Domain domain,
            Equation equation,
            Piecewise coefficient,
            Piecewise source,
            RobinCoefficients skin,
            DataSurvey survey,
            double level) {
        this.source = source;
        this.skin = skin;
        this.xyz = domain.point();
        this.stiffness = coefficient.atCentres(domain);
        this.level = level;
        this.domain = domain;
        this.equation = equation;
        this.coefficient = coefficient;
        this.survey = survey;
        this.density = equation.densityOn(domain);
        this.potential = equation.potential() == null ? null : new Integrand(equation.potential(), domain, 1);
    }

    Terms terms(Patch patch) {
        Assembled twin = byShape.get(patch.shape());
        Simplices cells = twin != null ? twin.cells : new Simplices(domain, patch);
        double[] hats = twin != null
                ? twin.hats
                : density == null ? new double[0] : Simplices.hats(domain, patch, density.width);
        boolean uniform = coefficient.isConstant() && (density == null || !density.readsPosition());
        GradientTerm term = twin != null && uniform ? twin.gradientTerm : gradientTerm(patch, cells, hats);
        double[] loads = twin != null && source.isConstant() ? twin.loads : loads(patch, cells);
        if (twin == null && patch.shape().repeats()) {
            byShape.put(patch.shape(), new Assembled(cells, hats, term, loads));
        }
        RobinCoefficients own = skin.on(patch.nodes(), cells.masses);
        Terms inner = new PatchTerms(patch.nodes(), term, loads, level);
        Terms terms = own.nodes().length == 0 ? inner : new BoundaryTerms(inner, own);
        if (potential != null) {
            domain.position(patch.nodes().length == 0 ? 0 : patch.nodes()[0], xyz);
            double typical = potential.stiffness(xyz, survey.height());
            return new PotentialTerms(
                    terms,
                    cells.masses,
                    potential.readsPosition()
                            ? points(cells.masses.length, i -> domain.position(patch.nodes()[i], xyz))
                            : new double[0][],
                    potential,
                    level,
                    survey.height(),
                    typical);
        }
        return equation.isQuartic() ? new QuarticTerms(terms, cells.masses, level, survey.height()) : terms;
    }

    /** So many points, axis by axis. The function writes each into {@code xyz}. */
    private double[][] points(int count, IntConsumer place) {
        double[][] points = new double[xyz.length][count];
        for (int i = 0; i < count; i++) {
            place.accept(i);
            for (int axis = 0; axis < xyz.length; axis++) {
                points[axis][i] = xyz[axis];
            }
        }
        return points;
    }

    private GradientTerm gradientTerm(Patch patch, Simplices cells, double[] hats) {
        double[] weights = cells.measures.clone();
        Arrays.setAll(weights, cell -> weights[cell] * stiffness.applyAsDouble(patch.cell(cell)));
        int[] corners = new int[domain.dimension() + 1];
        double[] scratch = domain.point();
        if (density != null) {
            return new DensityTerm(
                    cells,
                    hats,
                    weights,
                    density.readsPosition()
                            ? points(weights.length, cell -> domain.centre(patch.cell(cell), xyz, corners, scratch))
                            : new double[0][],
                    density,
                    survey);
        }
        PowerLaw law = new PowerLaw(equation.exponent(), survey.slope());
        CellTerm term = domain.dimension() == 2
                ? new TriangleTerm(cells, weights, law)
                : new TetrahedronTerm(cells, weights, law);
        return equation.exponent() == 2 ? new EdgeTerm(term) : term;
    }

    /** By the vertex rule. A source that jumps is taken at each corner as its cell has it. */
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
