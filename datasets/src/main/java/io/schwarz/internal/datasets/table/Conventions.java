package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.OptionValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The user's options on how a table is written. Where one is null, it is detected from the table.
 *
 * @param named the names of some of its columns, in lower case, by which the header is recognised
 * @param missing the spellings of a missing value, in lower case
 * @param firstYear the first of the hundred years in which a year of two digits is taken to lie
 * @param format that of the model whose reading is wanted, since a model keeps the reading that it was fitted with
 */
public record Conventions(
        Set<String> named,
        @Nullable Boolean header,
        List<String> missing,
        boolean keepCase,
        @Nullable Boolean decimalComma,
        @Nullable Boolean dayFirst,
        @Nullable Integer firstYear,
        int format)
        implements Serializable {
    /** Before format 3, the \N of databases' dumps was a value. */
    static final List<String> FORMERLY_MISSING = List.of("na", "nan", "null", "n/a", "#n/a", "?");

    static final List<String> USUALLY_MISSING =
            Stream.concat(FORMERLY_MISSING.stream(), Stream.of("\\n")).toList();

    /** The options that it is read from. */
    public static final List<String> OPTIONS = List.of("header", "na", "keep-case", "decimal", "dates", "years-from");

    public static Conventions of(OptionValues values) {
        return of(values, Encoding.FORMAT);
    }

    public static Conventions of(OptionValues values, int format) {
        String missing = values.text("na");
        Integer firstYear = values.whole("years-from");
        if (firstYear != null && (firstYear < 1000 || firstYear > 9000)) {
            throw OptionValues.invalid("years-from", "a year of four digits, such as 1930", firstYear.toString());
        }
        List<String> usual = format < Encoding.TYPED ? FORMERLY_MISSING : USUALLY_MISSING;
        return new Conventions(
                lowered(Stream.of("label", "weight-column").flatMap(option -> values.all(option).stream())),
                either(values, "header", "no", "yes"),
                missing == null ? usual : List.copyOf(lowered(Arrays.stream(missing.split(",")))),
                values.flag("keep-case"),
                either(values, "decimal", "point", "comma"),
                either(values, "dates", "month-first", "day-first"),
                firstYear,
                format);
    }

    /** The same where a header may also be known by these names. */
    public Conventions naming(Stream<String> more) {
        return new Conventions(
                lowered(Stream.concat(named.stream(), more)),
                header,
                missing,
                keepCase,
                decimalComma,
                dayFirst,
                firstYear,
                format);
    }

    /** The same for a table that a model is to score. */
    public Conventions under(Encoding model) {
        return new Conventions(
                lowered(Stream.concat(named.stream(), model.columns().stream().map(Encoding.Feature::name))),
                header,
                model.missing(),
                model.keepCase(),
                decimalComma,
                dayFirst,
                firstYear != null ? firstYear : model.firstYear(),
                model.format());
    }

    /** Whether cells are read as for a model of format 1: as plain numbers, or else as exact texts. */
    public boolean literal() {
        return format == Encoding.LITERAL;
    }

    /** Whether it has the readings that came with format 3: durations, UUIDs, and codes with a point. */
    public boolean isCurrent() {
        return format >= Encoding.TYPED;
    }

    private static Set<String> lowered(Stream<String> names) {
        return names.map(name -> name.strip().toLowerCase(Locale.ROOT))
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static @Nullable Boolean either(OptionValues values, String option, String no, String yes) {
        String text = values.text(option);
        if (text != null && !text.equalsIgnoreCase(no) && !text.equalsIgnoreCase(yes)) {
            throw OptionValues.invalid(option, yes + " or " + no, text);
        }
        return text == null ? null : text.equalsIgnoreCase(yes);
    }

    boolean isMissing(String text) {
        for (String spelling : missing) {
            if (spelling.equalsIgnoreCase(text)) {
                return true;
            }
        }
        return text.isEmpty();
    }

    /** The numbers among the spellings of a missing value. They are missing however they are written. */
    public static double[] numbersAmong(List<String> missing) {
        return missing.stream()
                .mapToDouble(text -> Cells.number(text, false))
                .filter(Double::isFinite)
                .toArray();
    }

    CategoryNormaliser folding() {
        return new CategoryNormaliser(literal(), keepCase, false);
    }
}
