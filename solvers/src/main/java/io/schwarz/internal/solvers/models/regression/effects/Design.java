package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import java.util.Arrays;

/**
 * What a model with effects is fitted to, and where its unknowns stand in {@link Coefficients#rest}.
 *
 * @param family with a first guess at any theta that is to be estimated
 * @param width the number of features
 * @param penalty that of the features, as a share of the rows' total weight
 * @param inProcess whether a pass costs no job
 */
record Design(Panels panels, Census census, Family family, int width, Penalty penalty, boolean inProcess) {
    LevelIndex index() {
        return panels.index;
    }

    Factors factors() {
        return panels.index.factors();
    }

    /** How many levels the index has. The features' coefficients follow them. */
    int levels() {
        return panels.index.size();
    }

    /** How many entries are effects and coefficients. */
    int unknowns() {
        return levels() + width + 1;
    }

    /** The place of the logarithm of a factor's ridge. That of theta follows the last factor's. */
    int ridgeAt(int factor) {
        return unknowns() + factor;
    }

    int thetaAt() {
        return ridgeAt(factors().count());
    }

    boolean estimatesTheta() {
        return family instanceof NegativeBinomial counts && counts.estimated();
    }

    /** The weight of u^2 / 2 for each of a factor's effects u: the dispersion over its variance, or 0 if it is fixed. */
    double ridge(double[] rest, int factor) {
        return factors().isRandom(factor) ? Math.exp(rest[ridgeAt(factor)]) : 0;
    }

    Family family(double[] rest) {
        return estimatesTheta() ? new NegativeBinomial(Math.exp(rest[thetaAt()]), true) : family;
    }

    double[] features(double[] rest) {
        return Arrays.copyOfRange(rest, levels(), unknowns());
    }
}
