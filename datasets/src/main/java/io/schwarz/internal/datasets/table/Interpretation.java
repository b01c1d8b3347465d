package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a table's columns mean, by their profile: how each is read, and what stands in the way. */
public final class Interpretation {
    /** How many columns or values a message tells of. */
    private static final int TOLD = 10;

    /**
     * How a column is read, in words.
     *
     * @param type label, weight, offset, exposure, trials, cluster, fixed effect, random effect, number, boolean, date, category, vector, ignored, left out or refused
     */
    public record Account(String column, String type, int features, long missing, String note)
            implements Serializable {}

    private final TableProfile profile;
    private final Heading heading;
    private final Encoding.Missing missing;
    private final List<Encoding.Feature> features = new ArrayList<>();
    private final Map<Integer, Account> accounts = new TreeMap<>();
    private final Map<String, String> faults = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<String> merged = new ArrayList<>();
    private final Set<Integer> leftOut = new HashSet<>();
    private final Map<Integer, ColumnType> types = new LinkedHashMap<>();
    private final List<ColumnProfile> telling;

    /** If it is {@code selective}, it leaves out the columns that identify a row or hold free text. */
    public Interpretation(TableProfile profile, Encoding.Missing missing, boolean selective) {
        this.profile = profile;
        this.heading = profile.roles.heading();
        this.missing = missing;
        Roles roles = profile.roles;
        roles.features()
                .forEach(i -> types.put(
                        i,
                        ColumnType.of(
                                profile.columns[i],
                                roles.categorical().contains(i),
                                heading.conventions().literal()
                                        || roles.numeric().contains(i))));
        telling = Ambiguity.telling(Arrays.stream(roles.used())
                .filter(i -> types.getOrDefault(i, ColumnType.NUMBER).kind != Encoding.Kind.TEXT
                        && (i != roles.label() || roles.quantity()))
                .mapToObj(i -> profile.columns[i]));
        IntStream.range(0, profile.columns.length).forEach(i -> account(i, roleOf(i), 0, ""));
        types.forEach((i, type) -> {
            boolean useless =
                    type == ColumnType.SERIAL || type == ColumnType.FREE_TEXT || type == ColumnType.IDENTIFIER;
            if (useless && selective && !roles.chosen() && !roles.categorical().contains(i)) {
                leftOut.add(i);
                boolean prose = profile.columns[i].words.uses().keySet().stream()
                                .filter(text -> text.split(" ").length > 2)
                                .count()
                        > profile.columns[i].words.uses().size() / 2;
                account(i, "left out", 0, prose ? "free text" : "identifies a row");
            } else {
                read(i, type);
            }
        });
        warnings.addAll(Doubts.of(profile, types));
    }

    private String roleOf(int column) {
        Roles roles = profile.roles;
        return roles.auxiliaries().entrySet().stream()
                .filter(entry -> entry.getValue() == column)
                .map(entry -> entry.getKey().option())
                .findFirst()
                .or(() -> roles.effects().stream()
                        .filter(effect -> effect.columns().contains(profile.columns[column].name))
                        .map(effect -> effect.random() ? "random effect" : "fixed effect")
                        .findFirst())
                .orElse(
                        column == roles.label()
                                ? "label"
                                : column == roles.weight()
                                        ? "weight"
                                        : roles.required().anyMatch(i -> i == column) ? "cluster" : "ignored");
    }

    private void account(int i, String type, int width, String note) {
        ColumnProfile column = profile.columns[i];
        accounts.put(i, new Account(column.name, type, width, column.count(Token.Form.MISSING), note));
    }

    private void read(int i, ColumnType type) {
        ColumnProfile column = profile.columns[i];
        String fault = fault(column, type);
        if (fault != null) {
            faults.put(column.name, fault);
            account(i, "refused", 0, fault.substring(fault.indexOf("': ") + 3));
            return;
        }
        boolean marked = missing == Encoding.Missing.INDICATOR
                && column.count(Token.Form.MISSING) > 0
                && type != ColumnType.VECTOR;
        boolean turned = type.kind != Encoding.Kind.TEXT && isTurned(column);
        List<Vocabulary.Value> values = type.kind == Encoding.Kind.TEXT
                ? column.texts().values(heading.conventions().folding())
                : List.of();
        noteSpellings(column, values);
        int width =
                type.kind == Encoding.Kind.TEXT ? values.size() : (int) Math.min(column.width(), Integer.MAX_VALUE - 1);
        features.add(new Encoding.Feature(
                column.name,
                type.kind,
                type.kind == Encoding.Kind.TEXT ? 0 : column.mean(turned),
                values.stream().map(Vocabulary.Value::name).toList(),
                width + (marked ? 1 : 0),
                type == ColumnType.VECTOR ? column.base() : 0,
                turned,
                marked,
                heading.storage(column.name)));
        account(
                i,
                type.kind == Encoding.Kind.TEXT ? "category" : type.kind.name().toLowerCase(Locale.ROOT),
                width + (marked ? 1 : 0),
                Storage.isDuration(heading.storage(column.name))
                        ? "a duration, in days"
                        : note(column, type, values, turned));
        if (type == ColumnType.SERIAL) {
            warnings.add(where(column)
                    + (column.run.countRows()
                            ? "it counts the rows"
                            : "nearly all its numbers differ, so it may identify the rows")
                    + ". It is read as a number; leave it out with --ignore '" + column.name + "'.");
        }
        if (column.currencies.size() > 1 && type == ColumnType.NUMBER) {
            warnings.add(where(column) + "it mixes " + String.join(" and ", column.currencies)
                    + ". The amounts are read as they stand.");
        }
    }

    private String where(ColumnProfile column) {
        return heading.table() + ", column '" + column.name + "': ";
    }

    private @Nullable String fault(ColumnProfile column, ColumnType type) {
        if (type == ColumnType.IDENTIFIER) {
            return where(column) + "it has a new text in nearly every row, so it is no category."
                    + (column.has(ColumnProfile.Sign.WORD)
                            ? " '" + column.example(ColumnProfile.Sign.WORD).text()
                                    + "' is not known as a number or a date."
                            : "");
        }
        if (type == ColumnType.MIXED) {
            boolean dates = column.count(Token.Form.DATE) > column.numbers();
            return column.cite(
                            column.wordCount() > 0
                                    ? ColumnProfile.Sign.WORD
                                    : dates ? ColumnProfile.Sign.NUMBER : ColumnProfile.Sign.DATE)
                    + " stands among " + (dates ? "dates" : "numbers")
                    + ". Correct it, list it in --na if it means a missing value, or list the column in --categorical.";
        }
        if (type == ColumnType.DATE
                && Ambiguity.conflict(column) == null
                && column.has(ColumnProfile.Sign.DOUBTFUL)
                && settled(column) == null) {
            return column.cite(ColumnProfile.Sign.DOUBTFUL)
                    + " may have the day or the month first, and no other cell tells. Give --dates day-first or month-first.";
        }
        return type.kind == Encoding.Kind.TEXT ? null : Ambiguity.conflict(column);
    }

    private @Nullable Boolean settled(ColumnProfile column) {
        return Ambiguity.settled(column, telling, heading.conventions());
    }

    private boolean isTurned(ColumnProfile column) {
        Boolean settled = settled(column);
        return settled != null
                ? settled
                : column.has(ColumnProfile.Sign.DOUBTFUL)
                        && Ambiguity.guess(column, heading.delimiter(), warnings::add);
    }

    /** Whether the weights have decimal commas. */
    public boolean areWeightsTurned() {
        return profile.roles.weight() >= 0 && isTurned(profile.columns[profile.roles.weight()]);
    }

    /** The sum of the weights if they look like counts of rows, being whole and on average well above 1; otherwise 0. */
    public long countedRows() {
        ColumnProfile weights = profile.roles.weight() < 0 ? null : profile.columns[profile.roles.weight()];
        return weights != null && weights.run.areWhole() && weights.mean(false) >= 1.5 ? (long) weights.run.sum : 0;
    }

    private static String note(ColumnProfile column, ColumnType type, List<Vocabulary.Value> values, boolean turned) {
        if (type.kind == Encoding.Kind.TEXT) {
            return values.stream()
                    .sorted(Comparator.comparingLong(value -> -value.use().count()))
                    .limit(4)
                    .map(Vocabulary.Value::name)
                    .collect(Collectors.joining(", ", "", values.size() > 4 ? ", ..." : ""));
        }
        if (column.wordCount() > 0) {
            return column.words.uses().keySet().stream()
                    .sorted()
                    .limit(4)
                    .map(text -> text + " is "
                            + Token.TRUTHS.indexOf(
                                            CategoryNormaliser.spaced(text).toLowerCase(Locale.ROOT))
                                    % 2)
                    .collect(Collectors.joining(", "));
        }
        if (type == ColumnType.DATE) {
            boolean ordered = Ambiguity.own(column) != null || column.has(ColumnProfile.Sign.DOUBTFUL);
            return "days since 1970" + (!ordered ? "" : turned ? ", day first" : ", month first");
        }
        return Stream.of(
                        ColumnProfile.Sign.DOUBTFUL,
                        ColumnProfile.Sign.ONLY_TURNED,
                        ColumnProfile.Sign.ONLY_USUAL,
                        ColumnProfile.Sign.NUMBER)
                .filter(column::has)
                .map(sign -> column.example(sign).text())
                .filter(text -> turned || Double.isNaN(Cells.number(text, false)))
                .flatMap(text -> Stream.ofNullable(Amounts.of(CategoryNormaliser.spaced(text)))
                        .map(amount -> text + " is "
                                + Numbers.rounded(
                                        new Token(text, Token.Form.AMOUNT, amount.withPoint(), amount.withComma())
                                                .value(turned),
                                        12)))
                .findFirst()
                .orElse("");
    }

    private void noteSpellings(ColumnProfile column, List<Vocabulary.Value> values) {
        values.stream()
                .filter(value -> value.spellings().size() > 1)
                .findFirst()
                .ifPresent(value -> merged.add("'" + value.spellings().get(1) + "' as '" + value.name()
                        + "' in column '" + column.name + "'"));
    }

    /** Every column of the table, in its order. */
    public List<Account> accounts() {
        return List.copyOf(accounts.values());
    }

    /** The facts that {@code inspect} prints, with some earlier warnings. */
    public Map<String, Object> describe(List<String> earlier) {
        return TableFacts.of(
                profile,
                types,
                accounts(),
                Stream.concat(earlier.stream(), warnings().stream()).toList());
    }

    private List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        if (!leftOut.isEmpty()) {
            all.add(heading.table() + ": left out "
                    + accounts.values().stream()
                            .filter(account -> account.type.equals("left out"))
                            .map(account -> "'" + account.column + "' (" + account.note + ")")
                            .collect(Collectors.joining(", "))
                    + ".");
        }
        if (!merged.isEmpty()) {
            all.add(heading.table()
                    + ": values that differ only in letter case, spaces or Unicode form are read as one, such as "
                    + String.join(", ", merged.subList(0, Math.min(TOLD, merged.size()))) + "."
                    + (heading.conventions().keepCase() ? "" : " --keep-case keeps cases apart."));
        }
        return all;
    }

    /**
     * How the table becomes features and a response, or an error that says why it cannot.
     *
     * @param profiler counts the missing values again, if some were in columns that are left out
     */
    public Encoding encoding(String family, Function<Roles, TableProfile> profiler, Consumer<String> listener) {
        if (profile.rows == 0
                || features.size() + faults.size() + profile.roles.effects().size() == 0) {
            throw new InputException(heading.table()
                    + (profile.rows == 0
                            ? " has no rows."
                            : " has no column beside the label to learn from"
                                    + (leftOut.isEmpty() ? "." : ": the others identify a row or hold free text.")));
        }
        ColumnProfile label = profile.columns[profile.roles.label()];
        Encoding.Response response = profile.roles.quantity() ? response(label, family) : null;
        Labels labels = response == null ? Labels.of(label, heading) : new Labels(List.of(), true, false);
        if (response == null) {
            labels.check(heading.table(), label, warnings::add);
            if (family.equals("auto") && labels.areCounts()) {
                warnings.add(
                        where(label) + "it looks like a count, but is read as "
                                + labels.classes().size()
                                + " classes. Give --family poisson if it counts something, or --family multinomial if it does not.");
            }
        }
        if (!faults.isEmpty()) {
            throw new InputException(
                    faults.values().stream().limit(TOLD).collect(Collectors.joining(" ")) + " To go on without "
                            + (faults.size() == 1 ? "that column" : "these " + faults.size() + " columns")
                            + ", give --ignore '" + String.join(",", faults.keySet()) + "'."
                            + (types.containsValue(ColumnType.IDENTIFIER) && !profile.roles.chosen()
                                    ? " --cv leaves out identifiers and free text by itself."
                                    : ""));
        }
        List<ModelTerms.Auxiliary> auxiliaries = profile.roles.auxiliaries().entrySet().stream()
                .map(entry -> new ModelTerms.Auxiliary(
                        entry.getKey(),
                        profile.columns[entry.getValue()].name,
                        isTurned(profile.columns[entry.getValue()])))
                .toList();
        noteSpellings(label, labels.numeric() ? List.of() : labels.classes());
        warnings().forEach(listener);
        boolean counted = leftOut.stream().allMatch(i -> profile.columns[i].count(Token.Form.MISSING) == 0);
        new Gaps(counted ? profile : profiler.apply(profile.roles.without(leftOut))).check(missing, listener);
        Conventions conventions = heading.conventions();
        return new Encoding(
                conventions.format(),
                label.name,
                labels.names(),
                labels.numeric(),
                features,
                conventions.missing(),
                conventions.keepCase(),
                List.of(),
                conventions.firstYear(),
                response,
                null,
                new ModelTerms(auxiliaries, List.of(), List.of(), profile.roles.effects()));
    }

    private Encoding.Response response(ColumnProfile label, String family) {
        boolean truths = label.count(Token.Form.WORD) == 0 && label.run.areBits();
        if (Ambiguity.isDate(label) || (label.wordCount() > 0 && !truths)) {
            throw new InputException(
                    label.cite(label.wordCount() > 0 ? ColumnProfile.Sign.WORD : ColumnProfile.Sign.DATE)
                            + " is no number, which the family " + family + " needs of a label. "
                            + (label.numbers() == 0
                                    ? "Name another --label, or leave --family out."
                                    : "Correct it, or list it in --na if it means a missing value."));
        }
        String conflict = Ambiguity.conflict(label);
        if (conflict != null) {
            throw new InputException(conflict);
        }
        return new Encoding.Response(family, null, 0, isTurned(label));
    }
}
