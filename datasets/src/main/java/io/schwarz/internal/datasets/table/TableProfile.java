package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What the columns in use hold, from one pass over a table. */
public final class TableProfile implements Serializable {
    private static final long serialVersionUID = 1;

    /** About what a level of an ordinary category takes on the driver, with its name in every form and its coefficient. */
    private static final double BYTES_OF_A_LEVEL = 700;

    final Roles roles;
    final ColumnProfile[] columns;
    long rows;
    long incomplete;
    private final int[] used;

    /** All numbers are listed of a label that names classes, of the categorical columns, and of some more. */
    public TableProfile(Roles roles, List<Integer> listed) {
        this.roles = roles;
        used = roles.used();
        List<String> names = roles.heading().columns();
        Set<Integer> more = Set.copyOf(listed);
        columns = IntStream.range(0, names.size())
                .mapToObj(i -> new ColumnProfile(
                        names.get(i),
                        (i == roles.label() && !roles.quantity())
                                || roles.categorical().contains(i)
                                || more.contains(i)))
                .toArray(ColumnProfile[]::new);
    }

    public void add(Sheet sheet) {
        int[] counts = new int[sheet.tokens().length];
        IntList firsts = new IntList();
        for (int row = 0; row < sheet.rows(); row++) {
            incomplete += add(sheet, row, counts, firsts) ? 1 : 0;
        }
        for (int k = 0; k < firsts.size(); k += 2) {
            int code = Sheet.code(sheet.cell(firsts.get(k), firsts.get(k + 1)));
            columns[firsts.get(k + 1)].add(sheet, firsts.get(k), sheet.tokens()[code], counts[code]);
        }
        if (rows == 0 && roles.label() >= 0) {
            Roughness test = new Roughness(sheet, roles.label(), roles.quantity());
            roles.features().stream()
                    .filter(i -> Doubts.mayBeCodes(columns[i]))
                    .forEach(i -> columns[i].rough = test.isRough(i));
        }
        rows += sheet.rows();
    }

    /** Counts each text, notes the row and column where it is new, and says whether a value is missing. */
    private boolean add(Sheet sheet, int row, int[] counts, IntList firsts) {
        boolean missing = false;
        for (int i : used) {
            long cell = sheet.cell(row, i);
            int code = Sheet.code(cell);
            if (Sheet.isNumber(cell)) {
                columns[i].add(sheet, row, cell);
            } else if (code < 0) {
                missing |= columns[i].addVector(sheet, row, ~code);
            } else {
                if (counts[code]++ == 0) {
                    firsts.add(row);
                    firsts.add(i);
                }
                double value = sheet.tokens()[code].value(false);
                if (!Double.isNaN(value)) {
                    columns[i].run.add(value);
                }
                missing |= sheet.isMissing(cell);
            }
        }
        return missing;
    }

    public long rows() {
        return rows;
    }

    public TableProfile merge(TableProfile later) {
        Arrays.stream(used).forEach(i -> columns[i].merge(later.columns[i]));
        rows += later.rows;
        incomplete += later.incomplete;
        return this;
    }

    /** The features whose meaning hangs on how many of their numbers differ, which takes another pass. */
    public List<Integer> unsettled() {
        return roles.heading().conventions().literal()
                ? List.of()
                : roles.features().stream()
                        .filter(i -> !roles.numeric().contains(i) && ColumnType.needsListing(columns[i]))
                        .toList();
    }

    /** The features that may be categories, and have more texts than a profile lists. Each needs its {@link Dictionary}. */
    public List<Integer> overflowing() {
        return roles.features().stream()
                .filter(i -> columns[i].vectors == 0
                        && columns[i].texts().isFull()
                        && (columns[i].listed || 2 * columns[i].wordCount() >= columns[i].present()))
                .toList();
    }

    /** Fetches the dictionary of such a column, which has so many texts, if the user has called it a category, or its texts repeat and are not plain numbers. */
    public void complete(int column, long texts, Supplier<Dictionary> dictionary) {
        ColumnProfile own = columns[column];
        own.quantities.repeats = texts <= ColumnType.NEARLY_ALL * own.present();
        boolean worded = own.wordCount() + own.count(Token.Form.PADDED) > 0;
        if ((own.quantities.repeats && worded) || roles.categorical().contains(column)) {
            if (!Memory.holds(BYTES_OF_A_LEVEL * texts)) {
                throw new InputException(
                        roles.heading().table() + ", column '" + own.name + "': its " + Numbers.count(texts, "level")
                                + " are too many for the driver. --fixed-effects and --random-effects keep them on the executors, and --ignore leaves them out. "
                                + Memory.advice());
            }
            own.complete(dictionary.get());
        }
    }

    /** Those among them that must be parsed again, because a sheet has kept 3.10 only as the number 3.1. */
    public List<Integer> misspelled() {
        return unsettled().stream()
                .filter(i -> !columns[i].run.areWhole() && columns[i].has(ColumnProfile.Sign.PADDED))
                .toList();
    }
}
