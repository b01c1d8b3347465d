package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.FamilyName;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.family.Tweedie;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The family that the user has asked for.
 *
 * @param link its name, or null for the default
 * @param parameter Tweedie's variance power or the negative binomial's theta, if it is given
 * @param trials whether the label counts successes
 */
record FamilyOptions(
        FamilyName name, @Nullable String link, @Nullable Double parameter, boolean trials) {
    /** Trials need no family, since only the binomial has them. */
    static FamilyOptions of(OptionValues values) {
        boolean trials = values.text("trials") != null;
        FamilyName named = Objects.requireNonNullElse(values.choice("family", FamilyName.values()), FamilyName.AUTO);
        FamilyName name = trials && named == FamilyName.AUTO ? FamilyName.BINOMIAL : named;
        Map.of(
                        "trials",
                        FamilyName.BINOMIAL,
                        "variance-power",
                        FamilyName.TWEEDIE,
                        "theta",
                        FamilyName.NEGATIVE_BINOMIAL)
                .forEach((option, owner) -> {
                    if (values.text(option) != null && name != owner) {
                        throw new InputException("--" + option + " belongs to --family " + owner
                                + ". Give that family, or leave it out.");
                    }
                });
        FamilyOptions options = new FamilyOptions(
                name,
                values.text("link"),
                values.number(name == FamilyName.TWEEDIE ? "variance-power" : "theta"),
                trials);
        options.family(2);
        return options;
    }

    boolean hasClasses() {
        return name.hasClasses() && !trials;
    }

    /** Whether it is a logistic regression, whose default is a weak penalty. */
    boolean isLogistic() {
        return hasClasses() && (link == null || link.equalsIgnoreCase("logit"));
    }

    Family family(int classes) {
        return name.family(trials ? 0 : Math.max(1, classes), link, parameter);
    }

    /** The parameter that a stored model needs. */
    static @Nullable Double parameter(Family fitted, FamilyName name) {
        if (fitted instanceof NegativeBinomial counts) {
            return counts.theta();
        }
        return name != FamilyName.TWEEDIE ? null : (Double) (fitted instanceof Tweedie tweedie ? tweedie.power() : 0.0);
    }
}
