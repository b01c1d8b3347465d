package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names of a table's columns. Looking one up takes constant time, however wide the table is. */
public final class ColumnNames extends AbstractList<String> implements Serializable {
    /** Each column costs the driver and every task a summary. Wider data belongs in a vector. */
    private static final int MOST = 200_000;

    private static final int LISTED = 40;
    private static final long serialVersionUID = 1;

    private final String[] names;
    private transient volatile @Nullable Index index;

    private record Index(Map<String, Integer> exact, Map<String, Integer> folded) {}

    public ColumnNames(List<String> names) {
        this.names = names.toArray(String[]::new);
    }

    /** The names of all the lists. One that an earlier list has, in any letter case, is not repeated. */
    public static ColumnNames union(List<? extends Collection<String>> lists) {
        List<String> all = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (Collection<String> list : lists) {
            list.stream().filter(name -> !seen.contains(folded(name))).forEach(all::add);
            list.forEach(name -> seen.add(folded(name)));
        }
        return new ColumnNames(all);
    }

    /** Refuses a table that has too many columns. */
    static void requireFew(String table, int count) {
        if (count > MOST) {
            throw new InputException(table + " has " + Numbers.count(count, "column") + ", but the limit is "
                    + Numbers.count(MOST, "column")
                    + ". Save the features as LIBSVM, or as one list or vector column of Parquet.");
        }
    }

    private static String folded(String name) {
        return name.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    /** The first column with this name, or else with it in another letter case, or else -1. */
    public int find(String name) {
        Index known = index;
        if (known == null) {
            known = new Index(new HashMap<>(), new HashMap<>());
            for (int i = 0; i < names.length; i++) {
                known.exact.putIfAbsent(names[i], i);
                known.folded.putIfAbsent(folded(names[i]), i);
            }
            index = known;
        }
        Integer exact = known.exact.get(name);
        return exact != null ? exact : known.folded.getOrDefault(folded(name), -1);
    }

    /** A sentence that gives the first few, for a message. */
    public String listing() {
        return "The columns are: " + String.join(", ", subList(0, Math.min(LISTED, size())))
                + (size() > LISTED ? ", ..." : ".")
                + (size() > 1 && names[0].equals("1") && names[1].equals("2")
                        ? " If the first row names them, give --header yes."
                        : "");
    }

    @Override
    public String get(int column) {
        return names[column];
    }

    @Override
    public int size() {
        return names.length;
    }
}
