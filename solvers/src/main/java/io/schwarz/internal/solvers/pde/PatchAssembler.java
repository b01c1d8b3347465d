package io.schwarz.internal.solvers.pde;

import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.partitioners.subdomain.Patch;
import io.schwarz.internal.solvers.problem.Terms;
import java.util.IdentityHashMap;
import java.util.Map;

/** Builds the terms on patches. Patches of one shape share their geometry, and whatever follows from constant data. */
final class PatchAssembler {
    private final Domain domain;
    private final Equation equation;
    private final Coefficient coefficient;
    private final DataSurvey survey;
    private final Map<Patch.Shape, Assembled> byShape = new IdentityHashMap<>();
    private final double[] xyz = new double[3];

    private record Assembled(Simplices cells, GradientTerm gradientTerm, double[] loads) {}

    PatchAssembler(Domain domain, Equation equation, Coefficient coefficient, DataSurvey survey) {
        this.domain = domain;
        this.equation = equation;
        this.coefficient = coefficient;
        this.survey = survey;
    }

    Terms terms(Patch patch) {
        Assembled twin = byShape.get(patch.shape());
        Simplices cells = twin != null ? twin.cells : new Simplices(domain, patch);
        GradientTerm term = twin != null && coefficient.isConstant() ? twin.gradientTerm : gradientTerm(patch, cells);
        double[] loads = twin != null && equation.source().isConstant() ? twin.loads : loads(patch, cells);
        if (twin == null && patch.shape().repeats()) {
            byShape.put(patch.shape(), new Assembled(cells, term, loads));
        }
        Terms terms = new PatchTerms(patch.nodes(), term, loads);
        return equation.isQuartic() ? new QuarticTerms(terms, cells.masses, survey.height()) : terms;
    }

    private GradientTerm gradientTerm(Patch patch, Simplices cells) {
        double[] weights = cells.measures.clone();
        int[] corners = new int[domain.dimension() + 1];
        double a = 0;
        for (int cell = 0; cell < weights.length; cell++) {
            a = cell > 0 && coefficient.isConstant() ? a : coefficient.at(domain, patch.cell(cell), corners, xyz);
            weights[cell] *= a;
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
