package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Tells of the missing values in the columns that a fit uses. */
record Gaps(TableProfile profile) {
    private static final int TOLD = 10;

    void check(Encoding.Missing missing, Consumer<String> warnings) {
        Roles roles = profile.roles;
        String table = roles.heading().table();
        List<ColumnProfile> gaps = Arrays.stream(roles.used())
                .mapToObj(i -> profile.columns[i])
                .filter(column -> count(column) > 0)
                .sorted(Comparator.comparingLong(column -> -count(column)))
                .toList();
        if (gaps.isEmpty()) {
            return;
        }
        String counts = gaps.stream()
                .limit(TOLD)
                .map(column -> column.name + " (" + count(column) + ")")
                .collect(Collectors.joining(", "));
        String hint = hint(gaps);
        if (missing == Encoding.Missing.ERROR) {
            throw new InputException(
                    gaps.get(0).example(ColumnProfile.Sign.MISSING).place() + ", column '" + gaps.get(0).name
                            + "': a value is missing. Fill it in, or give --missing drop, mean or indicator." + hint);
        }
        String share = profile.incomplete + " of " + Numbers.count(profile.rows, "row");
        if (missing == Encoding.Missing.DROP && 2 * profile.incomplete > profile.rows) {
            throw new InputException(table + ": " + share + " lack values, in " + counts
                    + ". Give --missing mean or indicator, or --ignore those columns." + hint);
        }
        boolean loses = roles.required().anyMatch(i -> count(profile.columns[i]) > 0);
        if (missing == Encoding.Missing.DROP) {
            warnings.accept(table + ": dropped " + share + " for missing values, in " + counts + "." + hint);
        } else if (missing == Encoding.Missing.MEAN || loses || !hint.isEmpty()) {
            warnings.accept(table + ": values are missing in " + counts + ". Features get their mean"
                    + (missing == Encoding.Missing.MEAN ? "" : " and a mark")
                    + "; rows that lack any other value, such as the label or the weight, are dropped." + hint);
        }
    }

    private static long count(ColumnProfile column) {
        return column.count(Token.Form.MISSING);
    }

    /** Among words, NA may be North America. */
    private String hint(List<ColumnProfile> gaps) {
        boolean usual = profile.roles.heading().conventions().missing().equals(Conventions.USUALLY_MISSING);
        return gaps.stream()
                .filter(column -> usual && column.count(Token.Form.WORD) > 0)
                .flatMap(
                        column -> column.gaps.uses().keySet().stream()
                                .filter(text -> !text.isBlank() && !text.equals("\\N"))
                                .sorted()
                                .map(
                                        text -> " '" + text + "' in column '" + column.name
                                                + "' counts as missing; if it is a value, give --na '' or the true spellings of a gap."))
                .findFirst()
                .orElse("");
    }
}
