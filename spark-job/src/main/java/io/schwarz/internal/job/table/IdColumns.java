package io.schwarz.internal.job.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Conventions;
import io.schwarz.internal.datasets.table.Heading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns of a table of ids by their names, or by their places if it has no header. */
public final class IdColumns {
    /** Other names that graph libraries give to the two ends of an edge. */
    private static final Map<String, List<String>> SYNONYMS = Map.of(
            "source", List.of("src", "from"),
            "target", List.of("dst", "to"),
            "tail", List.of("source", "src", "from"),
            "head", List.of("target", "dst", "to"),
            "column", List.of("col"),
            "id", List.of("node"));

    /** The names by which a first row is known to be a header. */
    private static final List<String> HEADERS = List.of("row", "source", "src", "tail", "id", "node");

    private IdColumns() {}

    public static Conventions conventions(OptionValues values) {
        return Conventions.of(values).naming(Stream.concat(HEADERS.stream(), chosen(values).stream()));
    }

    /** The names that option {@code columns} gives in place of the usual ones. */
    public static List<String> chosen(OptionValues values) {
        return values.all("columns").stream()
                .flatMap(text -> Arrays.stream(text.split(",")))
                .map(String::strip)
                .toList();
    }

    /**
     * The column for each of some names, or -1 for an optional one that the table lacks.
     *
     * @param required how many of the first it must have
     * @param chosen the user's own names for the first few
     */
    public static List<Integer> find(Heading heading, List<String> names, int required, List<String> chosen) {
        if (!chosen.isEmpty() && (chosen.size() < required || chosen.size() > names.size())) {
            throw OptionValues.invalid(
                    "columns", "the names that stand for " + String.join(",", names), String.join(",", chosen));
        }
        boolean headless = heading.columns().get(0).equals("1");
        List<Integer> found = new ArrayList<>();
        for (int k = 0; k < names.size(); k++) {
            Stream<String> candidates = k < chosen.size()
                    ? Stream.of(chosen.get(k))
                    : headless && chosen.isEmpty()
                            ? Stream.of(Integer.toString(k + 1))
                            : Stream.concat(
                                    Stream.of(names.get(k)), SYNONYMS.getOrDefault(names.get(k), List.of()).stream());
            int column = candidates
                    .map(heading::find)
                    .filter(place -> place >= 0 && !found.contains(place))
                    .findFirst()
                    .orElse(-1);
            if (column < 0 && k < Math.max(required, chosen.size())) {
                throw new InputException(
                        heading.table() + " has no column '" + (k < chosen.size() ? chosen : names).get(k)
                                + "'. It needs " + String.join(", ", names.subList(0, required)) + ". "
                                + heading.columns().listing() + hint(heading, names));
            }
            found.add(column);
        }
        return found;
    }

    private static String hint(Heading heading, List<String> names) {
        if (names.get(0).equals("id")) {
            return "";
        }
        return names.get(0).equals("row") && (heading.find("source") >= 0 || heading.find("src") >= 0)
                ? " For the edges of a graph, give option `laplacian`."
                : " Name others with option `columns`.";
    }

    /** The columns that are not among some. */
    public static List<Integer> others(Heading heading, List<Integer> used) {
        return IntStream.range(0, heading.columns().size())
                .filter(column -> !used.contains(column))
                .boxed()
                .toList();
    }
}
