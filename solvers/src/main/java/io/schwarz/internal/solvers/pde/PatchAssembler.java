package io.schwarz.internal.solvers.pde;

import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.partitioners.subdomain.Patch;
import io.schwarz.internal.solvers.problem.Terms;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds the terms on patches. Patches of one shape share their geometry, and whatever follows from constant data. */
final class PatchAssembler {
    private final Domain domain;
    private final Equation equation;
    private final Coefficient coefficient;
    private final DataSurvey survey;
    private final double level;
    private final @Nullable Integrand density;
    private final @Nullable Integrand potential;
    private final Map<Patch.Shape, Assembled> byShape = new IdentityHashMap<>();
    private final double[] xyz = new double[3];

    private record Assembled(Simplices cells, double[] hats, GradientTerm gradientTerm, double[] loads) {}

    PatchAssembler(Domain domain, Equation equation, Coefficient coefficient, DataSurvey survey, double level) {
        this.level = level;
        this.domain = domain;
        this.equation = equation;
        this.coefficient = coefficient;
        this.survey = survey;
        this.density = equation.densityOn(domain);
        this.potential = equation.potential() == null ? null : new Integrand(equation.potential(), 1);
    }

    Terms terms(Patch patch) {
        Assembled twin = byShape.get(patch.shape());
        Simplices cells = twin != null ? twin.cells : new Simplices(domain, patch);
        double[] hats = twin != null
                ? twin.hats
                : density == null ? new double[0] : Simplices.hats(domain, patch, density.width);
        boolean uniform = coefficient.isConstant() && (density == null || !density.readsPosition());
        GradientTerm term = twin != null && uniform ? twin.gradientTerm : gradientTerm(patch, cells, hats);
        double[] loads = twin != null && equation.source().isConstant() ? twin.loads : loads(patch, cells);
        if (twin == null && patch.shape().repeats()) {
            byShape.put(patch.shape(), new Assembled(cells, hats, term, loads));
        }
        Terms terms = new PatchTerms(patch.nodes(), term, loads, level);
        if (potential != null) {
            domain.position(patch.nodes().length == 0 ? 0 : patch.nodes()[0], xyz);
            double stiffness = potential.stiffness(xyz, survey.height());
            return new PotentialTerms(
                    terms,
                    cells.masses,
                    potential.readsPosition()
                            ? means(
                                    patch.nodes(),
                                    IntStream.range(0, cells.masses.length).toArray(),
                                    1)
                            : new double[0][],
                    potential,
                    level,
                    survey.height(),
                    stiffness);
        }
        return equation.isQuartic() ? new QuarticTerms(terms, cells.masses, level, survey.height()) : terms;
    }

    /** The mean position of each run of so many corners, axis by axis. */
    private double[][] means(int[] nodes, int[] corners, int run) {
        double[][] means = new double[3][corners.length / run];
        for (int c = 0; c < corners.length; c++) {
            domain.position(nodes[corners[c]], xyz);
            for (int axis = 0; axis < 3; axis++) {
                means[axis][c / run] += xyz[axis] / run;
            }
        }
        return means;
    }

    private GradientTerm gradientTerm(Patch patch, Simplices cells, double[] hats) {
        double[] weights = cells.measures.clone();
        int[] corners = new int[domain.dimension() + 1];
        double a = 0;
        for (int cell = 0; cell < weights.length; cell++) {
            a = cell > 0 && coefficient.isConstant() ? a : coefficient.at(domain, patch.cell(cell), corners, xyz);
            weights[cell] *= a;
        }
        if (density != null) {
            return new DensityTerm(
                    cells,
                    hats,
                    weights,
                    density.readsPosition() ? means(patch.nodes(), cells.corners, corners.length) : new double[0][],
                    density,
                    survey);
        }
        PowerLaw law = new PowerLaw(equation.exponent(), survey.slope());
        CellTerm term = domain.dimension() == 2
                ? new TriangleTerm(cells, weights, law)
                : new TetrahedronTerm(cells, weights, law);
        return equation.exponent() == 2 ? new EdgeTerm(term) : term;
    }

    private double[] loads(Patch patch, Simplices cells) {
        double[] loads = new double[patch.nodes().length];
        for (int i = 0; i < loads.length; i++) {
            domain.position(patch.nodes()[i], xyz);
            loads[i] = cells.masses[i] * equation.source().finiteAt(xyz);
        }
        return loads;
    }
}
