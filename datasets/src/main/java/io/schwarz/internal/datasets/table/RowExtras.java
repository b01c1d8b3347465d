package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import java.io.Serializable;

/** Reads what a row has beside its features and its label: the weight, the offset, the trials, and its levels of the factors and the clusters. */
final class RowExtras implements Serializable {
    private static final long serialVersionUID = 1;

    /** A column of numbers. Its position is -1 if the table has none. */
    private record Source(int position, String name, boolean turned) implements Serializable {
        /** It is NaN if the cell is missing. */
        double read(Sheet sheet, int row, double absent) {
            if (position < 0) {
                return absent;
            }
            long cell = sheet.cell(row, position);
            if (Sheet.isNumber(cell)) {
                return Double.longBitsToDouble(cell);
            }
            return sheet.isMissing(cell)
                    ? Double.NaN
                    : Encoder.number(sheet, row, name, sheet.token(cell), Encoding.Kind.NUMBER, turned);
        }
    }

    private final Source weights;
    private final Source offsets;
    private final Source exposures;
    private final Source trials;
    private final LevelKeys levels;
    private final int[] required;

    RowExtras(ModelTerms terms, Roles roles, boolean weightsTurned) {
        weights = new Source(
                roles.weight(),
                roles.weight() < 0 ? "" : roles.heading().columns().get(roles.weight()),
                weightsTurned);
        offsets = source(ModelTerms.Role.OFFSET, terms, roles);
        exposures = source(ModelTerms.Role.EXPOSURE, terms, roles);
        trials = source(ModelTerms.Role.TRIALS, terms, roles);
        levels = new LevelKeys(roles);
        required = roles.required().toArray();
    }

    private static Source source(ModelTerms.Role role, ModelTerms terms, Roles roles) {
        return terms.find(role)
                .map(one -> new Source(roles.auxiliaries().getOrDefault(role, -1), one.column(), one.turned()))
                .orElse(new Source(-1, "", false));
    }

    /** Whether the row has its label and all of these values. */
    boolean isComplete(Sheet sheet, int row) {
        for (int column : required) {
            if (sheet.isMissing(sheet.cell(row, column))) {
                return false;
            }
        }
        return true;
    }

    double weight(Sheet sheet, int row) {
        double weight = weights.read(sheet, row, 1);
        if (weight < 0) {
            throw sheet.error(row, weights.name, RowBlock.negativeWeight(weight));
        }
        return weight;
    }

    /** The offset plus the logarithm of the exposure, or NaN if either is missing. */
    double offset(Sheet sheet, int row) {
        double exposure = exposures.read(sheet, row, 1);
        if (exposure <= 0) {
            throw sheet.error(
                    row,
                    exposures.name,
                    "the exposure is " + Numbers.brief(exposure)
                            + ", but must be above 0. Correct it, or drop the row.");
        }
        return offsets.read(sheet, row, 0) + (exposure == 1 ? 0 : Math.log(exposure));
    }

    boolean hasTrials() {
        return trials.position >= 0;
    }

    /** The trials out of which there were so many successes. Either may be NaN. */
    double trials(Sheet sheet, int row, double successes) {
        double count = trials.read(sheet, row, 1);
        if (count < 0 || successes < 0 || successes > count) {
            throw sheet.error(
                    row,
                    trials.name,
                    "there are " + Numbers.brief(successes) + " successes in " + Numbers.brief(count)
                            + " trials, but they must be from 0 to the trials. Correct the row.");
        }
        return count;
    }

    /** Tags the row with its levels. See {@link LevelKeys#key}. */
    void addLevels(Sheet sheet, int row, long[] hashes, RowBlockBuilder block) {
        for (int grouping = 0; grouping < levels.count(); grouping++) {
            block.addTag(levels.key(grouping, sheet, row, hashes));
        }
    }
}
