package io.schwarz.internal.datasets.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Words the readings of a table that are guesses, and the cells that look like slips. Each kind gets one warning. */
final class Doubts {
    /** How many columns a warning names. */
    private static final int NAMED = 10;

    /** The last word of a name under which whole numbers are codes. */
    private static final Pattern CODE_NAME = Pattern.compile(
            "(?i:(?!.*of.code)(.*[^a-z])?(id|code|zip|zipcode|postcode|plz|fips|sku|store|branch|shop|outlet|warehouse|dept|department)([ _.]?(no|nr|nbr|num|number))?\\.?)|.*[a-z](Code|Id|ID)");

    /** Under these names, whole numbers are quantities even where the label jumps about with them. */
    private static final Pattern QUANTITY_NAME = Pattern.compile(
            "(?i).*(year|yr|age|time|day|week|month|hour|count|size|weight|height|length|price|income|score|dose).*");

    private static final Pattern TOTAL = Pattern.compile(
            "(?i)(.+ |sub-?)?(totals?|totaal|totale|sum|summe|gesamt(summe|ergebnis)?|total général)[:.]?");

    /** How other programs write a missing value. None is often a true class, and so counts only beside numbers or truths. */
    private static final Pattern GAP =
            Pattern.compile("(?i)<NA>|NaT|\\((null|blank|empty)\\)|#NV|#NULL!|N\\.A\\.?|[-.]");

    private static final Pattern COMPACT_DATE = Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");

    /** What a slip of the hand adds to a word. Between digits these signs have a meaning. */
    private static final Pattern PUNCTUATION = Pattern.compile("[.,;:'\"`\u00b4\u2019](?!\\d)");

    private final TableProfile profile;
    private final Map<Integer, ColumnType> types;
    private final List<String> warnings = new ArrayList<>();

    private Doubts(TableProfile profile, Map<Integer, ColumnType> types) {
        this.profile = profile;
        this.types = types;
    }

    /** The warnings for the features that are read, whose types are given by their positions. */
    static List<String> of(TableProfile profile, Map<Integer, ColumnType> types) {
        Doubts doubts = new Doubts(profile, types);
        doubts.centuries();
        doubts.codes();
        doubts.codesWithPoint();
        doubts.lookalikes();
        doubts.totals();
        doubts.compactDates();
        doubts.gapsAsClasses();
        return doubts.warnings;
    }

    /** The columns of a type that the user has said nothing about. */
    private List<ColumnProfile> guessed(ColumnType type, Predicate<ColumnProfile> doubtful) {
        return types.keySet().stream()
                .filter(i -> types.get(i) == type
                        && !profile.roles.categorical().contains(i)
                        && !profile.roles.numeric().contains(i))
                .map(i -> profile.columns[i])
                .filter(doubtful)
                .toList();
    }

    private static String names(List<ColumnProfile> columns) {
        return columns.stream()
                .limit(NAMED)
                .map(column -> column.name)
                .collect(Collectors.joining(",", "'", columns.size() > NAMED ? ",...'" : "'"));
    }

    private void centuries() {
        guessed(ColumnType.DATE, column -> column.has(ColumnProfile.Sign.SHORT_YEAR)).stream()
                .filter(column -> profile.roles.heading().conventions().firstYear() == null)
                .findFirst()
                .ifPresent(column -> warnings.add(column.cite(ColumnProfile.Sign.SHORT_YEAR)
                        + " has no century. Years of two digits are read as " + Dates.FIRST_YEAR + " to "
                        + (Dates.FIRST_YEAR + 99) + "; for others, give the first of them, as in --years-from 1930."));
    }

    /** Whether its numbers are whole, and have one length or are numbered from 0 or 1, as codes are. */
    static boolean mayBeCodes(ColumnProfile column) {
        NumberSummary run = column.run;
        return column.numbers() > 0
                && column.numbers() == column.present()
                && run.areWhole()
                && !run.areBits()
                && (run.areOfOneLength() || run.least() == 0 || run.least() == 1)
                && !QUANTITY_NAME.matcher(column.name).matches();
    }

    private void codes() {
        List<ColumnProfile> columns =
                guessed(ColumnType.NUMBER, column -> column.run.areWhole() && looksLikeCodes(column));
        if (!columns.isEmpty()) {
            warnings.add(profile.roles.heading().table() + ": the whole numbers in " + names(columns)
                    + " look like codes, but are read as quantities. Give --categorical " + names(columns)
                    + " if they are codes, or --numeric if they are not.");
        }
    }

    /** Counts begin at 0 or 1 too, but their upper values are rare or absent. */
    private static boolean looksLikeCodes(ColumnProfile column) {
        NumberSummary run = column.run;
        boolean named = CODE_NAME.matcher(column.name).matches()
                && column.quantities.uses().size() > 2;
        boolean even = Math.abs(column.mean(false) - run.least() - run.range() / 2) < run.range() / 5;
        return named || (column.rough && mayBeCodes(column) && (run.areOfOneLength() || even));
    }

    private void codesWithPoint() {
        List<ColumnProfile> codes = guessed(ColumnType.CATEGORY, ColumnType::hasCodesWithPoint);
        if (!codes.isEmpty()) {
            warnings.add(codes.get(0).cite(ColumnProfile.Sign.PADDED)
                    + " has leading zeros, so the column is read as codes, with a category for each. If it holds quantities, give --numeric "
                    + names(codes) + ".");
        }
        List<ColumnProfile> numbers = guessed(
                ColumnType.NUMBER,
                column -> !column.run.areWhole() && !oddSpelling(column).isEmpty());
        if (!numbers.isEmpty()) {
            warnings.add(profile.roles.heading().table() + ", column '" + numbers.get(0).name + "': it has "
                    + oddSpelling(numbers.get(0))
                    + ", as codes do, but is read as numbers. Give --categorical " + names(numbers)
                    + " if they are codes, or --numeric if they are not.");
        }
    }

    /** A number with leading zeros, or two with a point that differ only in their last zeros; or else nothing. */
    private static String oddSpelling(ColumnProfile column) {
        if (column.has(ColumnProfile.Sign.PADDED)) {
            return "'" + column.example(ColumnProfile.Sign.PADDED).text() + "'";
        }
        Set<String> texts = column.quantities.uses().keySet();
        return texts.stream()
                .filter(text -> text.contains(".") && (texts.contains(text + "0") || texts.contains(text + "00")))
                .min(Comparator.naturalOrder())
                .map(text -> "both '" + text + "' and '" + text + (texts.contains(text + "0") ? "0'" : "00'"))
                .orElse("");
    }

    /** The categories and the classes. */
    private Stream<ColumnProfile> worded() {
        return IntStream.concat(
                        types.keySet().stream().mapToInt(i -> i).filter(i -> types.get(i) == ColumnType.CATEGORY),
                        IntStream.of(profile.roles.label()).filter(i -> i >= 0))
                .mapToObj(i -> profile.columns[i]);
    }

    private void lookalikes() {
        List<String> pairs = worded().filter(column -> column.words.uses().size() <= ColumnProfile.MOST_LISTED)
                .flatMap(column -> lookalikes(column).limit(1))
                .limit(NAMED)
                .toList();
        if (!pairs.isEmpty()) {
            warnings.add(
                    "Values that differ only in punctuation or in the width of their letters are read as different: "
                            + String.join("; ", pairs) + ". Write them alike if they are one.");
        }
    }

    private Stream<String> lookalikes(ColumnProfile column) {
        CategoryNormaliser folding = profile.roles.heading().conventions().folding();
        Map<String, Vocabulary.Value> seen = new HashMap<>();
        return column.words.values(folding).stream()
                .sorted(Comparator.comparingLong(value -> -value.use().count()))
                .flatMap(value -> {
                    String bare = folding.key(PUNCTUATION
                            .matcher(Normalizer.normalize(value.name(), Normalizer.Form.NFKC))
                            .replaceAll(""));
                    Vocabulary.Value commoner = bare.isEmpty() ? null : seen.putIfAbsent(bare, value);
                    return Stream.ofNullable(commoner)
                            .map(other ->
                                    "'" + value.name() + "' (" + value.use().place() + ") and '" + other.name()
                                            + "' in column '" + column.name + "'");
                });
    }

    private void compactDates() {
        List<ColumnProfile> dates = guessed(
                ColumnType.NUMBER,
                column -> column.run.areOfOneLength()
                        && column.quantities.uses().size() > 2
                        && column.quantities.uses().keySet().stream().allMatch(COMPACT_DATE.asMatchPredicate()));
        if (!dates.isEmpty()) {
            warnings.add(dates.get(0).cite(ColumnProfile.Sign.NUMBER)
                    + " looks like a date, but is read as a number. Write dates as 2024-01-31, or give --numeric "
                    + names(dates) + ".");
        }
    }

    private void gapsAsClasses() {
        if (profile.roles.label() < 0 || profile.roles.quantity()) {
            return;
        }
        ColumnProfile label = profile.columns[profile.roles.label()];
        label.words.uses().entrySet().stream()
                .filter(use -> label.texts().uses().size() > 2
                        && (GAP.matcher(use.getKey()).matches()
                                || (use.getKey().equals("None")
                                        && use.getValue().count() == label.count(Token.Form.WORD))))
                .min(Map.Entry.comparingByKey())
                .ifPresent(use -> warnings.add(use.getValue().place() + ", column '" + label.name + "': '"
                        + use.getKey() + "' is read as a class. If it means a missing label, give --na '" + use.getKey()
                        + "'."));
    }

    /** A row of totals shows by its word, or by its numbers. */
    private void totals() {
        Optional<String> word = worded().flatMap(column -> column.words.uses().entrySet().stream()
                        .filter(use -> use.getValue().count() <= Math.max(2, profile.rows / 20)
                                && TOTAL.matcher(use.getKey()).matches())
                        .map(use -> use.getValue().place() + ", column '" + column.name + "': '" + use.getKey()
                                + "' looks like a row of totals, but is read like any other value."))
                .findFirst();
        List<ColumnProfile> numbers = Arrays.stream(profile.roles.used())
                .mapToObj(i -> profile.columns[i])
                .filter(column -> column.numbers() > 0 && !column.run.areBits())
                .toList();
        List<ColumnProfile> summed =
                numbers.stream().filter(column -> column.run.hasTotal()).toList();
        if (word.isPresent() || (!summed.isEmpty() && 2 * summed.size() >= numbers.size())) {
            warnings.add(word.orElseGet(() -> profile.roles.heading().table() + ": in " + names(summed)
                            + " one number is the sum of the others, but its row is read like any other.")
                    + " Delete that row if it holds totals.");
        }
    }
}
