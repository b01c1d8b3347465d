package io.schwarz.internal.job.fit;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.solvers.models.regression.Fit;
import io.schwarz.internal.solvers.models.regression.Regression;
import io.schwarz.internal.solvers.models.regression.Specification;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.FamilyName;
import io.schwarz.internal.solvers.models.regression.family.Link;
import io.schwarz.internal.solvers.models.regression.family.NegativeBinomial;
import io.schwarz.internal.solvers.models.regression.inference.StandardErrors;
import io.schwarz.internal.solvers.models.regression.objective.Regularisation;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.selection.CrossValidation;
import io.schwarz.internal.solvers.schwarz.problem.Bounds;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the user has asked of a fit, beside the solver's options. */
record FitOptions(OptionValues values, FamilyOptions family, Encoding.Missing missing, Specification specification) {
    static FitOptions of(OptionValues values) {
        FamilyOptions family = FamilyOptions.of(values);
        String classWeight = values.text("class-weight");
        if (classWeight != null && !classWeight.equalsIgnoreCase("balanced")) {
            throw OptionValues.invalid("class-weight", "balanced", classWeight);
        }
        if (classWeight != null && !family.hasClasses()) {
            throw new InputException(
                    "The family " + family.name() + " has no classes to weight. Leave --class-weight out.");
        }
        if (values.flag("no-intercept") && values.flag("penalize-intercept")) {
            throw new InputException("Give either --no-intercept or --penalize-intercept, not both.");
        }
        if (values.text("warm-start") != null
                && (values.text("fixed-effects") != null || values.text("random-effects") != null)) {
            throw new InputException("A model with effects takes no warm start. Leave --warm-start out.");
        }
        Integer folds = values.whole("cv");
        if (folds != null && (folds < 2 || folds > CrossValidation.MOST_FOLDS)) {
            throw OptionValues.invalid("cv", "from 2 to " + CrossValidation.MOST_FOLDS, folds.toString());
        }
        Double holdout = values.number("holdout");
        if (holdout != null && !(holdout > 0 && holdout < 1)) {
            throw OptionValues.invalid("holdout", "a share between 0 and 1, such as 0.2", Numbers.brief(holdout));
        }
        Conventions.of(values);
        return new FitOptions(
                values,
                family,
                Objects.requireNonNullElse(
                        values.choice("missing", Encoding.Missing.values()),
                        folds == null ? Encoding.Missing.DROP : Encoding.Missing.INDICATOR),
                new Specification(
                        values.number("reg-param"),
                        new Regularisation(
                                Objects.requireNonNullElse(values.number("elastic-net"), 0.0),
                                !values.flag("no-standardize"),
                                Regularisation.Intercept.of(
                                        !values.flag("no-intercept"), values.flag("penalize-intercept")),
                                Bounds.NONE),
                        classWeight != null,
                        Objects.requireNonNullElse(
                                values.choice("form", Specification.Form.values()), Specification.Form.AUTO),
                        new double[0],
                        folds == null,
                        Objects.requireNonNullElse(folds, 0),
                        holdout == null || values.text("test") != null ? 0 : holdout,
                        Objects.requireNonNullElse(values.whole("seed"), 0),
                        errors(values)));
    }

    /** Clusters make the errors robust, whatever kind is named. Their number is settled once the table's columns are known. */
    private static @Nullable StandardErrors errors(OptionValues values) {
        StandardErrors kind = values.choice(
                "standard-errors", new StandardErrors[] {StandardErrors.CLASSICAL, StandardErrors.ROBUST});
        if (values.text("cluster") != null && kind == StandardErrors.CLASSICAL) {
            throw new InputException(
                    "Classical standard errors take no clusters. Leave --standard-errors or --cluster out.");
        }
        return values.text("cluster") != null ? StandardErrors.CLUSTERED : kind;
    }

    Family family(Encoding encoding) {
        return family.family(encoding.classes().size());
    }

    /** For a table with so many kinds of cluster, from a start that may be empty. */
    Specification specification(Encoding encoding, int clusters, double[] start) {
        boolean references = !family.isLogistic()
                || specification.errors() != null
                || !encoding.terms().effects().isEmpty()
                || (values.text("reference") != null && specification.regParam() != null);
        Regularisation form = new TableStructure(encoding, values)
                .of(
                        specification.regularisation(),
                        references ? Structure.Identification.REFERENCES : Structure.Identification.ALIASES,
                        specification.folds() > 0);
        return specification.with(form, clusters > 1 ? StandardErrors.TWO_WAY : specification.errors(), start);
    }

    /** Refuses a table whose model cannot be had. */
    void check(String table, Encoding encoding) {
        int classes = encoding.classes().size();
        if (family(encoding).outputs() > 1 && !encoding.terms().auxiliaries().isEmpty()) {
            throw new InputException(table + ": an offset or an exposure would move all " + classes
                    + " classes alike, and so change nothing. Leave it out.");
        }
        if ((family.name() == FamilyName.BINOMIAL || !family.isLogistic()) && classes > 2) {
            throw new InputException(table + ", column '" + encoding.label() + "': " + Fit.tooManyClasses(classes));
        }
        Regression.requireMemory(table, encoding.width(), family(encoding).outputs());
    }

    /** The options of a fit that has been made, as its summary gives them. */
    Map<String, @Nullable Object> resolved(Encoding encoding, Fit fit) {
        Map<String, @Nullable Object> options = new LinkedHashMap<>();
        for (String name :
                "data weight-column class-weight features ignore categorical numeric na header decimal dates years-from test warm-start"
                        .split(" ")) {
            options.put(name, values.text(name));
        }
        for (String name :
                "offset exposure trials unpenalized spline interact cluster reference fixed-effects random-effects"
                        .split(" ")) {
            options.put(name, values.text(name) == null ? null : String.join(",", values.all(name)));
        }
        StandardErrors errors = specification.errors();
        options.put("standard-errors", errors == null ? null : errors.toString());
        options.put(
                "link",
                fit.family().outputs() > 1
                        ? Link.LOGIT.name()
                        : fit.family().link().name());
        options.put(
                "variance-power",
                family.name() == FamilyName.TWEEDIE ? FamilyOptions.parameter(fit.family(), family.name()) : null);
        options.put("theta", fit.family() instanceof NegativeBinomial counts ? (Double) counts.theta() : null);
        Stream.of("no-standardize", "no-intercept", "penalize-intercept", "keep-case")
                .forEach(name -> options.put(name, values.flag(name)));
        options.put("label", encoding.label());
        options.put("cv", values.whole("cv"));
        options.put("holdout", values.number("holdout"));
        options.put("reg-param", fit.regParam());
        options.put("elastic-net", specification.regularisation().elasticNet());
        FamilyName ofClasses = family(encoding).outputs() > 1 ? FamilyName.MULTINOMIAL : FamilyName.BINOMIAL;
        options.put("family", (family.name() == FamilyName.AUTO ? ofClasses : family.name()).toString());
        options.put("missing", missing.toString());
        options.put("form", fit.form().toString());
        return options;
    }
}
