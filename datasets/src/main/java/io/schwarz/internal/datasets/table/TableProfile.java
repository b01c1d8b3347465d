package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the columns in use hold, from one pass over a table. */
public final class TableProfile implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MAX_CLASSES = 2000;

    private final Roles roles;
    private final int[] used;
    private final ColumnProfile[] columns;
    private long rows;
    private long incomplete;

    public TableProfile(Roles roles) {
        this.roles = roles;
        used = IntStream.concat(roles.features().stream().mapToInt(i -> i), IntStream.of(roles.label(), roles.weight()))
                .filter(i -> i >= 0)
                .distinct()
                .toArray();
        columns = IntStream.range(0, roles.columns().size())
                .mapToObj(i -> new ColumnProfile(roles.columns().get(i), i == roles.label()))
                .toArray(ColumnProfile[]::new);
    }

    /** What the sheets must hold. */
    public Sheet.Wanted wanted() {
        BitSet read = new BitSet();
        Arrays.stream(used).forEach(read::set);
        BitSet spelled = new BitSet();
        if (roles.label() >= 0) {
            spelled.set(roles.label());
        }
        return new Sheet.Wanted(columns.length, read, spelled, roles.decimalComma());
    }

    public void add(Sheet sheet) {
        boolean[] seen = new boolean[sheet.texts().length];
        for (int row = 0; row < sheet.rows(); row++) {
            incomplete += add(sheet, row, seen) ? 1 : 0;
        }
        rows += sheet.rows();
    }

    private boolean add(Sheet sheet, int row, boolean[] seen) {
        boolean missing = false;
        for (int i : used) {
            long cell = sheet.cell(row, i);
            if (Sheet.isNumber(cell)) {
                columns[i].add(Double.longBitsToDouble(cell));
            } else {
                missing |= columns[i].add(sheet, row, cell, seen);
            }
        }
        return missing;
    }

    public TableProfile merge(TableProfile later) {
        Arrays.stream(used).forEach(i -> columns[i].merge(later.columns[i]));
        rows += later.rows;
        incomplete += later.incomplete;
        return this;
    }

    /** The facts that {@code inspect} prints. */
    public Map<String, Object> describe() {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("rows", rows);
        facts.put(
                "features",
                roles.features().stream().mapToLong(i -> columns[i].width()).sum());
        if (roles.label() >= 0) {
            facts.put("label", columns[roles.label()].name);
            List<String> values = columns[roles.label()].sortedValues(roles.decimalComma());
            if (!isRegressionTarget(values)) {
                facts.put("classes", values.size());
                facts.put("class_names", values);
            }
        }
        facts.put("rows_with_missing", incomplete);
        Map<String, String> types = new LinkedHashMap<>();
        Arrays.stream(used)
                .sorted()
                .mapToObj(i -> columns[i])
                .forEach(column ->
                        types.put(column.name, column.vectors > 0 ? "vector" : column.words > 0 ? "text" : "number"));
        facts.put("column_types", types);
        return facts;
    }

    private boolean isRegressionTarget(List<String> values) {
        return values.size() > MAX_CLASSES
                || (columns[roles.label()].words == 0
                        && values.size() > 20
                        && values.stream().anyMatch(text -> Cells.number(text, false) % 1 != 0));
    }

    /** How the table becomes features and classes, or an error that says why it cannot. */
    public Encoding encoding(String file, Encoding.Missing missing, Consumer<String> warnings) {
        if (rows == 0 || roles.features().isEmpty()) {
            throw new InputException(
                    file + (rows == 0 ? " has no rows." : " has no column beside the label to learn from."));
        }
        ColumnProfile label = columns[roles.label()];
        List<String> classes = label.sortedValues(roles.decimalComma());
        if (isRegressionTarget(classes)) {
            throw new InputException(
                    file + ", column '" + label.name + "': it has "
                            + (classes.size() > MAX_CLASSES ? "thousands of" : classes.size())
                            + " different values, like a regression target, but fit needs classes. Name another --label, or bin the values.");
        }
        if (label.words > 0 && label.numbers > 20 * label.words) {
            throw stray(label);
        }
        List<Encoding.Feature> features =
                roles.features().stream().map(i -> feature(file, columns[i])).toList();
        checkMissing(file, missing, warnings);
        return new Encoding(Encoding.FORMAT, label.name, classes, label.words == 0, features);
    }

    private static InputException stray(ColumnProfile column) {
        return new InputException(
                column.firstWord
                        + " stands among numbers. Correct it, leave the cell empty if the value is missing, or --ignore the column.");
    }

    private Encoding.Feature feature(String file, ColumnProfile column) {
        if (column.vectors > 0) {
            return new Encoding.Feature(
                    column.name,
                    Encoding.Kind.VECTOR,
                    0,
                    List.of(),
                    (int) Math.min(column.width(), Integer.MAX_VALUE - 1),
                    column.base());
        }
        if (column.words == 0) {
            return new Encoding.Feature(
                    column.name,
                    Encoding.Kind.NUMBER,
                    column.numbers == 0 ? 0 : column.sum / column.numbers,
                    List.of(),
                    1,
                    0);
        }
        if (column.numbers > column.words || column.distinctNumbers.size() > column.numberLimit) {
            throw stray(column);
        }
        List<String> categories = column.sortedValues(roles.decimalComma());
        if (categories.size() > ColumnProfile.MAX_CATEGORIES
                || (categories.size() >= 10 && categories.size() > 0.8 * (column.words + column.numbers))) {
            throw new InputException(
                    file + ", column '" + column.name + "': it has a new text in nearly every row, or more than "
                            + Numbers.count(ColumnProfile.MAX_CATEGORIES, "text")
                            + ", so it is no category. Leave it out with --ignore '" + column.name + "'.");
        }
        return new Encoding.Feature(column.name, Encoding.Kind.TEXT, 0, categories, categories.size(), 0);
    }

    private void checkMissing(String file, Encoding.Missing missing, Consumer<String> warnings) {
        List<ColumnProfile> gaps = Arrays.stream(used)
                .mapToObj(i -> columns[i])
                .filter(column -> column.missing > 0)
                .sorted(Comparator.comparingLong(column -> -column.missing))
                .toList();
        if (gaps.isEmpty()) {
            return;
        }
        String counts = gaps.stream()
                .limit(10)
                .map(column -> column.name + " (" + column.missing + ")")
                .collect(Collectors.joining(", "));
        if (missing == Encoding.Missing.ERROR) {
            throw new InputException(gaps.get(0).firstMissing + ", column '" + gaps.get(0).name
                    + "': a value is missing. Fill it in, or give --missing drop or mean.");
        }
        if (missing == Encoding.Missing.DROP && 2 * incomplete > rows) {
            throw new InputException(file + ": " + incomplete + " of " + Numbers.count(rows, "row")
                    + " lack values, in " + counts + ". Give --missing mean, or --ignore those columns.");
        }
        warnings.accept(
                missing == Encoding.Missing.DROP
                        ? file + ": dropped " + incomplete + " of " + Numbers.count(rows, "row")
                                + " for missing values, in " + counts + "."
                        : file + ": values are missing in " + counts
                                + ". Features get their mean; rows without a label or weight are dropped.");
    }
}
