package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.Numbering;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Collectors;

/**
 * Names the levels of factors and clusters by 64-bit hashes of their texts, so that no dictionary is needed to read a row. Among ten million
 * levels, two collide with a chance of three in a million. Stored models hold these keys, so the hash must never change.
 */
final class LevelKeys implements Serializable {
    private static final long serialVersionUID = 1;

    private final int[][] groupings;
    private final ColumnNames names;
    private final CategoryNormaliser folding;

    LevelKeys(Roles roles) {
        groupings = roles.groupings().stream()
                .map(columns -> columns.stream().mapToInt(i -> i).toArray())
                .toArray(int[][]::new);
        names = roles.heading().columns();
        folding = roles.heading().conventions().folding();
    }

    int count() {
        return groupings.length;
    }

    /** The key of a row's level. The hashes of the sheet's texts are kept in an array, where 0 is none. */
    long key(int grouping, Sheet sheet, int row, long[] hashes) {
        long key = 0;
        for (int column : groupings[grouping]) {
            long cell = sheet.cell(row, column);
            if (Sheet.isVector(cell)) {
                throw sheet.error(
                        row, names.get(column), "a vector cannot name a cluster or an effect. Give another column.");
            }
            int code = Sheet.code(cell);
            hashes[code] = hashes[code] != 0 ? hashes[code] : hash(folding.key(sheet.tokens()[code].text()));
            key = Numbering.hash(key, hashes[code]);
        }
        return key;
    }

    /** A row's level as it was written, with colons between the values of several columns. */
    String name(int grouping, Sheet sheet, int row) {
        int[] columns = groupings[grouping];
        return columns.length == 1
                ? sheet.text(row, columns[0]).strip()
                : Arrays.stream(columns)
                        .mapToObj(column -> sheet.text(row, column).strip())
                        .collect(Collectors.joining(":"));
    }

    /** Whether a row is the first of its sheet to have one of its texts, which it then marks. */
    boolean hasNewText(int grouping, Sheet sheet, int row, BitSet seen) {
        boolean found = false;
        for (int column : groupings[grouping]) {
            int code = Sheet.code(sheet.cell(row, column));
            found |= !seen.get(code);
            seen.set(code);
        }
        return found;
    }

    /** Each character is mixed in thoroughly. */
    static long hash(String text) {
        long hash = 0;
        for (int at = 0; at < text.length(); at++) {
            hash = Numbering.hash(hash, text.charAt(at));
            hash ^= hash >>> 29;
        }
        return hash;
    }
}
