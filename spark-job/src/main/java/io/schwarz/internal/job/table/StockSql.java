package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.table.Amounts;
import io.schwarz.internal.datasets.table.CategoryNormaliser;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Dates;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.datasets.table.Spline;
import io.schwarz.internal.datasets.table.Storage;
import io.schwarz.internal.datasets.table.Token;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The query by which stock Spark reads a table's columns as the encoder does, from strings or from Parquet's own types.
 * Columns that are read alike go through one function as an array, which keeps the query short however wide the table.
 */
final class StockSql {
    static final String PREFIX = "schwarz_";

    /** The input's own columns as one struct. SQL on Spark 3.5 cannot drop a column, but it can unpack these again. */
    static final String INPUT = PREFIX + "input";

    /** The offset plus the logarithm of the exposure, which is null if either is missing. */
    static final String OFFSET = PREFIX + "offset";

    private final Encoding encoding;

    /** The columns' texts, by the function that reads them. */
    private final Map<String, List<String>> groups = new LinkedHashMap<>();

    private StockSql(Encoding encoding) {
        this.encoding = encoding;
    }

    /**
     * It adds a column for each of the encoding's, by its number, and another that marks its gaps if they are marked. It also adds
     * {@link #INPUT} and {@link #OFFSET}.
     */
    static String of(Encoding encoding) {
        StockSql sql = new StockSql(encoding);
        StringBuilder outer = new StringBuilder("SELECT *");
        for (int c = 0; c < encoding.columns().size(); c++) {
            Encoding.Feature column = encoding.columns().get(c);
            String value = sql.value(column);
            boolean number = column.kind() != Encoding.Kind.TEXT && column.kind() != Encoding.Kind.VECTOR;
            outer.append(", ")
                    .append(number ? "coalesce(" + value + ", " + column.mean() + "D)" : value)
                    .append(" AS " + PREFIX + c);
            if (column.marked()) {
                outer.append(", double(" + value + " IS NULL) AS " + PREFIX + c + "_missing");
            }
        }
        outer.append(", " + sql.offset() + " AS " + OFFSET);
        StringBuilder inner = new StringBuilder("SELECT *, struct(*) AS " + INPUT);
        int group = 0;
        for (Map.Entry<String, List<String>> entry : sql.groups.entrySet()) {
            inner.append(", transform(array(" + String.join(", ", entry.getValue()) + "), cell -> " + entry.getKey()
                    + ") AS " + PREFIX + "cells_" + group++);
        }
        return outer + " FROM (" + inner + " FROM __THIS__)";
    }

    private String offset() {
        String offset =
                encoding.terms().find(ModelTerms.Role.OFFSET).map(this::value).orElse("0D");
        return encoding.terms()
                .find(ModelTerms.Role.EXPOSURE)
                .map(exposure -> {
                    String refusal = quoted("An exposure in the column '" + exposure.column()
                            + "' is not above 0. Correct it, or drop the row.");
                    return offset + " + "
                            + let("e", value(exposure), "IF(e <= 0, double(raise_error(" + refusal + ")), ln(e))");
                })
                .orElse(offset);
    }

    private String value(ModelTerms.Auxiliary column) {
        return value(new Encoding.Feature(
                column.column(), Encoding.Kind.NUMBER, 0, List.of(), 1, 0, column.turned(), false, null));
    }

    /** One feature of a spline, as a function of the column {@code x}. See {@link Spline}. */
    static String spline(Spline spline, int feature, String x) {
        double[] knots = spline.knots();
        StringBuilder cases = new StringBuilder("CASE");
        for (int piece = 0; piece <= knots.length; piece++) {
            double[] c = spline.pieces()[feature][piece];
            String t = "(" + x + " - " + knots[Math.max(0, piece - 1)] + "D)";
            cases.append(piece < knots.length ? " WHEN " + x + " < " + knots[piece] + "D THEN " : " ELSE ")
                    .append(c[0] + "D + " + t + " * (" + c[1] + "D + " + t + " * (" + c[2] + "D + " + t + " * " + c[3]
                            + "D))");
        }
        return cases + " END";
    }

    /** A column's number or key, which is null where it is missing. */
    private String value(Encoding.Feature column) {
        String name = "`" + column.name().replace("`", "``") + "`";
        String number = "nanvl(try_cast(" + name + " AS DOUBLE), NULL)";
        Storage storage = column.storage();
        if (storage != null) {
            return storage == Storage.LIST ? name : unlessMissing(duration(name, storage));
        }
        if (column.kind() == Encoding.Kind.VECTOR || encoding.readsLiterally()) {
            return column.kind() == Encoding.Kind.VECTOR
                    ? name
                    : column.kind() == Encoding.Kind.TEXT ? "trim(cast(" + name + " AS STRING))" : number;
        }
        if (column.kind() == Encoding.Kind.TEXT) {
            return key(name, column);
        }
        if (column.kind() == Encoding.Kind.DATE) {
            // Spark reads nanoseconds only as whole numbers.
            return "CASE typeof(" + name + ") WHEN 'timestamp' THEN double(try_cast(" + name
                    + " AS TIMESTAMP)) / 86400 WHEN 'bigint' THEN try_cast(string(" + name
                    + ") AS DOUBLE) / 86400e9 ELSE " + read(name, days(column.turned())) + " END";
        }
        return unlessMissing("IF(typeof(" + name + ") LIKE 'string%', "
                + read(name, amount(column.turned(), column.kind() == Encoding.Kind.BOOLEAN)) + ", " + number + ")");
    }

    /** An entry of an array as a number. A gap counts as 0. */
    static String entry(String value) {
        return "coalesce(nanvl(double(" + value + "), 0D), 0D)";
    }

    /** No function of SQL makes a vector from an array, but from Spark 4 on JSON can be parsed into one. */
    static String vector(String name) {
        String schema = new StructType().add("v", SQLDataTypes.VectorType()).json();
        return "from_json(to_json(named_struct('v', named_struct('type', 1, 'values', transform(" + name + ", x -> "
                + entry("x") + ")))), " + quoted(schema) + ").v";
    }

    /** Spark reads Arrow's durations as whole numbers, which are taken to have the unit of the training table. */
    private static String duration(String name, Storage unit) {
        return "IF(typeof(" + name + ") LIKE 'interval%', double(try_cast(try_cast(" + name
                + " AS INTERVAL SECOND) AS DECIMAL(25, 6))) / 86400, try_cast(string(" + name + ") AS DOUBLE) / "
                + unit.perDay + "D)";
    }

    private String unlessMissing(String number) {
        String gaps = missingNumbers();
        return gaps.isEmpty() ? number : let("x", number, "IF(x IN (" + gaps + "), NULL, x)");
    }

    private String missingNumbers() {
        return Arrays.stream(Conventions.numbersAmong(encoding.missing()))
                .mapToObj(gap -> gap + "D")
                .collect(Collectors.joining(", "));
    }

    /** What a function of the text {@code s} makes of a column. */
    private String read(String name, String function) {
        String gaps = Stream.concat(Stream.of(""), encoding.missing().stream())
                .map(StockSql::quoted)
                .collect(Collectors.joining(", "));
        String whole = let(
                "s",
                "trim(" + replace("cell", CategoryNormaliser.SPACES, " ") + ")",
                "IF(lower(s) IN (" + gaps + "), NULL, " + function + ")");
        List<String> members = groups.computeIfAbsent(whole, key -> new ArrayList<>());
        members.add("string(" + name + ")");
        return PREFIX + "cells_" + List.copyOf(groups.keySet()).indexOf(whole) + "[" + (members.size() - 1) + "]";
    }

    /** Spark cannot normalise Unicode, so the decomposed form of each category is listed. */
    private String key(String name, Encoding.Feature column) {
        CategoryNormaliser folding = encoding.folding(column.categories());
        String whole = replace("s", CategoryNormaliser.WHOLE, "$1");
        String key = let(
                "k",
                folding.unpadded() ? replace(whole, CategoryNormaliser.PADDED, "$1") : whole,
                folding.keepCase() ? "k" : "IF(length(k) = 1, k, lower(k))");
        String value = read(
                name,
                missingNumbers().isEmpty()
                        ? key
                        : "IF(try_cast(s AS DOUBLE) IN (" + missingNumbers() + "), NULL, " + key + ")");
        Map<String, String> forms = new TreeMap<>();
        column.categories()
                .forEach(category -> forms.putIfAbsent(
                        folding.keyAsItIs(Normalizer.normalize(category, Normalizer.Form.NFD)), folding.key(category)));
        forms.entrySet().removeIf(form -> form.getKey().equals(form.getValue()));
        return forms.isEmpty()
                ? value
                : forms.entrySet().stream()
                        .map(form -> quoted(form.getKey()) + ", " + quoted(form.getValue()))
                        .collect(Collectors.joining(
                                ", ", "coalesce(try_element_at(map(", "), " + value + "), " + value + ")"));
    }

    private static String amount(boolean turned, boolean truths) {
        String usual = pointed("d");
        String other = pointed("translate(d, '.,', ',.')");
        String size = let(
                "d",
                "regexp_extract(t, " + quoted(Amounts.DECORATED) + ", " + Amounts.DIGITS + ")",
                "coalesce(" + (turned ? other + ", " + usual : usual + ", " + other) + ")");
        String number = let(
                "t",
                "translate(s, " + quoted(Amounts.SIGNS) + ", " + quoted(Amounts.PLAIN_SIGNS) + ")",
                size + " / (IF(t RLIKE " + quoted(Amounts.NEGATIVE) + ", -1, 1) * IF(instr(t, '%') > 0, 100, 1))");
        return !truths
                ? number
                : "coalesce(" + number + ", (nullif(find_in_set(lower(s), " + quoted(String.join(",", Token.TRUTHS))
                        + "), 0) + 1) % 2)";
    }

    private static String pointed(String digits) {
        return "IF(" + digits + " RLIKE " + quoted(Amounts.POINTED) + ", try_cast("
                + replace(digits, Amounts.SEPARATORS, "") + " AS DOUBLE), NULL)";
    }

    private String days(boolean dayFirst) {
        return "coalesce(" + daysIf(dayFirst) + ", " + daysIf(!dayFirst) + ")";
    }

    private String daysIf(boolean dayFirst) {
        String iso = "lower(s)";
        for (Dates.Rewrite rewrite : Dates.rewrites(dayFirst, encoding.firstYear())) {
            iso = replace(iso, rewrite.pattern().pattern(), rewrite.replacement());
        }
        String month = "coalesce(try_cast(g[2] AS INT), (instr(" + quoted(Dates.MONTHS) + ", g[2]) + 3) DIV 4)";
        String hour = "IF(g[7] = '', n[4], n[4] % 12 + IF(g[7] = 'p', 12, 0))";
        String days = "unix_date(try_cast(concat_ws('-', g[1], string(" + month + "), g[3]) AS DATE)) + (60 * (60 * "
                + hour + " + n[5] - IF(g[8] = '-', -1, 1) * (60 * n[9] + n[10])) + n[6]) / 86400";
        return let(
                "t",
                iso,
                let(
                        "g",
                        "transform(sequence(0, 10), i -> regexp_extract(t, " + quoted(Dates.ISO) + ", i))",
                        let("n", "transform(g, part -> coalesce(try_cast(part AS DOUBLE), 0))", days)));
    }

    /** SQL has no other way to name a value within an expression. */
    static String let(String name, String value, String body) {
        return "transform(array(" + value + "), " + name + " -> " + body + ")[0]";
    }

    private static String replace(String text, String pattern, String replacement) {
        return "regexp_replace(" + text + ", " + quoted(pattern) + ", " + quoted(replacement) + ")";
    }

    /** Spark would take a dollar sign and a brace for a setting's name, and replaces the name of the table anywhere. */
    static String quoted(String text) {
        return "'"
                + text.replace("\\", "\\\\")
                        .replace("'", "\\'")
                        .replace("${", "$' '{")
                        .replace("__THIS__", "_' '_THIS__")
                + "'";
    }
}
