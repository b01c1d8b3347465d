package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.models.regression.inference.Alias;
import io.schwarz.internal.solvers.models.regression.inference.Aliases;
import io.schwarz.internal.solvers.models.regression.inference.EmptyCells;
import io.schwarz.internal.solvers.models.regression.inference.Inference;
import io.schwarz.internal.solvers.models.regression.inference.SeparatedLevels;
import io.schwarz.internal.solvers.models.regression.inference.StandardErrors;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds what the rows cannot tell of the coefficients that have no penalty, before the fit: separated levels, aliases and empty cells. */
final class Identifiability {
    private final Moments before;
    private final SeparatedLevels separated;
    private final TrainingRows remaining;
    private List<Alias> aliases = List.of();
    private int[] emptyCells = {};

    /** Takes the rows of separated levels out of their engine. Within bounds every coefficient may be finite, so none is sought there. */
    Identifiability(TrainingRows rows, Regularisation form, double lambda) {
        before = rows.moments();
        boolean intercept = form.hasFreeIntercept(lambda);
        BitSet levels = form.structure().levels();
        separated = SeparatedLevels.setAside(
                rows, j -> lambda * form.factor(j) == 0 && form.bounds().isEmpty(), j -> intercept && !levels.get(j));
        remaining = separated.levels().isEmpty() ? rows : rows.remeasured(rows.engine());
    }

    TrainingRows remaining() {
        return remaining;
    }

    /**
     * The form of the penalty without the aliased features. A category's indicators add up to the intercept by design, so its
     * reference level is no part of the search.
     */
    Regularisation withoutAliases(
            TrainingRows rows, Regularisation form, Penalty penalty, SolverPlan plan, @Nullable StandardErrors errors) {
        BitSet searched = (BitSet) penalty.free.clone();
        searched.andNot(form.references(rows.moments(), penalty.lambda));
        int[] features = searched.stream().toArray();
        if (errors != null) {
            Inference.requireMemory(features, form.structure().largest(), errors);
        }
        if (form.structure().identification() == Structure.Identification.NONE
                || !form.bounds().isEmpty()
                || searched.isEmpty()) {
            return form;
        }
        GramMatrices apart = GramMatrices.exact(features, 1, form.structure().largest());
        if (plan.affordsAliases(new GramMatrices(features, GramMatrices.Kind.SHARED, 1))
                || (errors != null && apart.levels().count() == 0)) {
            aliases = Aliases.of(rows, features, penalty.freeIntercept);
        } else if (errors != null || plan.affordsAliases(apart)) {
            aliases = Aliases.afterLevels(rows, apart, searched, penalty.freeIntercept);
        }
        BitSet leftOut = new BitSet();
        aliases.forEach(alias -> leftOut.set(alias.feature()));
        return form.without(leftOut);
    }

    /** Takes note of aliases that were found elsewhere, without their sources. */
    void noteAliases(BitSet features) {
        aliases = features.stream().mapToObj(j -> new Alias(j, new int[0])).toList();
    }

    /** A start, which may be empty, with the coefficients of any empty cells far down. */
    double[] withEmptyCells(TrainingRows rows, Penalty penalty, double[] start) {
        emptyCells = penalty.isAbsent() ? EmptyCells.of(rows, penalty.free) : emptyCells;
        return emptyCells.length == 0
                ? start
                : EmptyCells.lowered(
                        start.length > 0 ? start : rows.nullModel(penalty.freeIntercept), emptyCells, penalty.outputs);
    }

    /** The coefficients of the remaining rows, with those of the separated levels. */
    double[] completed(double[] b) {
        return separated.completed(b);
    }

    Fit.Unidentified findings(BitSet references) {
        Moments after = remaining.moments();
        return new Fit.Unidentified(
                references,
                aliases,
                separated.levels(),
                before.rows() - after.rows(),
                1 - after.weight() / before.weight(),
                emptyCells);
    }
}
