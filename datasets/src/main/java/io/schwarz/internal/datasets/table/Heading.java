package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table's name, columns and format, as far as its first lines or its schema show them.
 *
 * @param delimiter the one between the fields of CSV, or 0 for other formats
 * @param decimalComma whether those lines have decimal commas and no decimal points
 * @param storages by column, for the columns that have one
 */
public record Heading(
        String table,
        ColumnNames columns,
        char delimiter,
        boolean decimalComma,
        Conventions conventions,
        Map<String, Storage> storages)
        implements Serializable {
    public Heading {
        ColumnNames.requireFew(table, columns.size());
    }

    /** That of a text file. */
    public Heading(String table, List<String> columns, char delimiter, boolean decimalComma, Conventions conventions) {
        this(table, new ColumnNames(columns), delimiter, decimalComma, conventions, Map.of());
    }

    /** The column with this name, or else with it in another letter case, or else -1. */
    public int find(String name) {
        return columns.find(name);
    }

    int require(String name, String user) {
        int index = find(name);
        if (index < 0) {
            throw new InputException(
                    table + " has no column '" + name + "', which " + user + " needs. " + columns.listing());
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

    /** The same where each item may join several columns by colons, as in {@code exporter:year}. */
    public List<List<Integer>> combinations(OptionValues values, String option) {
        return values.all(option).stream()
                .flatMap(text -> find(text) >= 0 ? Stream.of(text) : Arrays.stream(text.split(",")))
                .map(item -> (find(item.strip()) >= 0 ? Stream.of(item) : Arrays.stream(item.split(":")))
                        .map(name -> require(name.strip(), "--" + option))
                        .toList())
                .distinct()
                .toList();
    }

    /** Models of the first two formats read a duration as the number that is stored. */
    @Nullable
    Storage storage(String column) {
        Storage storage = storages.get(column);
        return Storage.isDuration(storage) && !conventions.isCurrent() ? null : storage;
    }
}
