package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table's name, columns and format, as far as its first lines show them.
 *
 * @param delimiter the one between the fields of CSV, or 0 for other formats
 * @param decimalComma whether those lines have decimal commas and no decimal points
 */
public record Heading(String table, List<String> columns, char delimiter, boolean decimalComma, Conventions conventions)
        implements Serializable {
    /** The column with this name, or else with it in another letter case, or else -1. */
    public int find(String name) {
        return find(columns, name);
    }

    static int find(List<String> columns, String name) {
        return columns.contains(name)
                ? columns.indexOf(name)
                : IntStream.range(0, columns.size())
                        .filter(i -> columns.get(i).equalsIgnoreCase(name))
                        .findFirst()
                        .orElse(-1);
    }

    int require(String name, String user) {
        int index = find(name);
        if (index < 0) {
            throw new InputException(
                    table + " has no column '" + name + "', which " + user + " needs. " + listing(columns));
        }
        return index;
    }

    /** The indices of the columns that an option names, separated by commas. */
    public List<Integer> listed(OptionValues values, String option) {
        return values.all(option).stream()
                .flatMap(text -> find(text) >= 0 ? Stream.of(text) : Arrays.stream(text.split(",")))
                .map(name -> require(name.strip(), "--" + option))
                .distinct()
                .toList();
    }

    static String listing(List<String> columns) {
        return "The columns are: " + String.join(", ", columns.subList(0, Math.min(40, columns.size())))
                + (columns.size() > 40 ? ", ..." : ".");
    }
}
