package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a table's columns become a model's features and response. It is stored with the model.
 *
 * @param format the version of that stored form; format 1 knows only plain numbers and exact texts
 * @param numericLabels whether labels are matched by value, so that 1, +1 and 1.0 are one class
 * @param missing the spellings of a missing value, in lower case
 * @param shares each class's share of the training rows, or none if they are not known
 * @param firstYear the first of the hundred years in which a year of two digits lies, or null for the usual one
 * @param response how a label that is a quantity is read; null if the label names classes, as in formats 1 and 2
 * @param link by its name, or null for the family's default
 */
public record Encoding(
        int format,
        String label,
        List<String> classes,
        boolean numericLabels,
        List<Feature> columns,
        List<String> missing,
        boolean keepCase,
        List<Double> shares,
        @Nullable Integer firstYear,
        @Nullable Response response,
        @Nullable String link,
        ModelTerms terms)
        implements Serializable {
    public static final int FORMAT = 3;
    public static final int LITERAL = 1;

    /** The first format that has a checksum, and reads every type of Parquet by its meaning. */
    public static final int TYPED = 3;

    /** What a column holds. A boolean is a number that may be a word, and a date a number of days. */
    public enum Kind {
        NUMBER,
        BOOLEAN,
        DATE,
        TEXT,
        VECTOR
    }

    /** What becomes of a training row that lacks a value. */
    public enum Missing {
        DROP,
        MEAN,
        INDICATOR,
        ERROR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A column, which gives {@code width} features.
     *
     * @param mean what stands for a missing number
     * @param base the index of a vector's first entry, where the file does not say
     * @param turned whether a doubtful cell has a decimal comma, or the day first
     * @param marked whether the last feature is 1 where the value is missing
     * @param storage how the training table held it, if that matters
     */
    public record Feature(
            String name,
            Kind kind,
            double mean,
            List<String> categories,
            int width,
            int base,
            boolean turned,
            boolean marked,
            @Nullable Storage storage)
            implements Serializable {
        Feature turned(boolean way) {
            return new Feature(name, kind, mean, categories, width, base, way, marked, storage);
        }
    }

    /**
     * A label that is a quantity.
     *
     * @param family its name on the command line
     * @param parameter Tweedie's variance power or the negative binomial's theta, or null
     * @param mean the best constant prediction on the training rows, at an offset of 0
     * @param turned whether an ambiguous cell has a decimal comma
     */
    public record Response(String family, @Nullable Double parameter, double mean, boolean turned)
            implements Serializable {}

    /** A file of format 1 has neither list, and one of format 2 no terms. */
    public Encoding {
        terms = Objects.requireNonNullElse(terms, ModelTerms.NONE);
        missing = Objects.requireNonNullElse(missing, Conventions.FORMERLY_MISSING);
        shares = Objects.requireNonNullElse(shares, List.of());
    }

    /** The same for a table with other decimal marks, or another order of dates. */
    Encoding with(List<Feature> others, boolean labelTurned) {
        Response own =
                response == null ? null : new Response(response.family, response.parameter, response.mean, labelTurned);
        return new Encoding(
                format, label, classes, numericLabels, others, missing, keepCase, shares, firstYear, own, link, terms);
    }

    public Encoding with(ModelTerms others) {
        return new Encoding(
                format,
                label,
                classes,
                numericLabels,
                columns,
                missing,
                keepCase,
                shares,
                firstYear,
                response,
                link,
                others);
    }

    /** With what a fit has found: the weight of each class, or the best constant and the family's parameter; and with its link. */
    public Encoding fitted(double[] classWeights, double mean, @Nullable Double parameter, String linkName) {
        double total = Arrays.stream(classWeights).sum();
        List<Double> measured =
                Arrays.stream(classWeights).mapToObj(weight -> weight / total).toList();
        Response own = response == null ? null : new Response(response.family, parameter, mean, response.turned);
        return new Encoding(
                format,
                label,
                classes,
                numericLabels,
                columns,
                missing,
                keepCase,
                measured,
                firstYear,
                own,
                linkName,
                terms);
    }

    public boolean readsLiterally() {
        return format == LITERAL;
    }

    public CategoryNormaliser folding(List<String> categories) {
        return new CategoryNormaliser(readsLiterally(), keepCase, false).among(categories);
    }

    public long width() {
        return hasDerived() ? new FeatureLayout(this).width() : ownWidth();
    }

    /** How many features the columns have, without the splines and the interactions. */
    public long ownWidth() {
        return columns.stream().mapToLong(Feature::width).sum();
    }

    private boolean hasDerived() {
        return !terms.splines().isEmpty() || !terms.interactions().isEmpty();
    }

    /**
     * A name for each feature: a column's, {@code column=value}, a vector's index, {@code column (missing)}, {@code column (spline
     * 1)}, or two of them joined by a colon.
     */
    public Stream<String> featureNames() {
        return hasDerived()
                ? Stream.concat(
                        ownNames(),
                        new FeatureLayout(this).derivedNames(ownNames().toList()))
                : ownNames();
    }

    private Stream<String> ownNames() {
        return columns.stream()
                .flatMap(column -> Stream.concat(
                        switch (column.kind) {
                            case NUMBER, BOOLEAN, DATE -> Stream.of(column.name);
                            case TEXT -> column.categories.stream().map(category -> column.name + "=" + category);
                            case VECTOR ->
                                IntStream.range(column.base, column.base + column.width)
                                        .mapToObj(i -> columns.size() == 1
                                                ? Integer.toString(i)
                                                : column.name + "[" + i + "]");
                        },
                        column.marked ? Stream.of(column.name + " (missing)") : Stream.empty()));
    }
}
