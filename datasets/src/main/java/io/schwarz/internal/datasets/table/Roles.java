package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which of a table's columns play which part, by their positions.
 *
 * @param label or -1; likewise {@code weight}
 */
public record Roles(List<String> columns, boolean decimalComma, int label, int weight, List<Integer> features)
        implements Serializable {
    /** Reads {@code --label}, {@code --weight-column}, {@code --features} and {@code --ignore}. */
    public static Roles of(String file, List<String> columns, boolean decimalComma, OptionValues values) {
        String named = values.text("label");
        int label = named != null
                ? require(file, columns, named, "--label")
                : Stream.of("label", "class", "target")
                        .mapToInt(name -> find(columns, name))
                        .filter(i -> i >= 0)
                        .findFirst()
                        .orElse(-1);
        String weightName = values.text("weight-column");
        int weight = weightName == null ? -1 : require(file, columns, weightName, "--weight-column");
        List<Integer> chosen = listed(file, columns, values, "features");
        List<Integer> ignored = listed(file, columns, values, "ignore");
        if (!chosen.isEmpty() && !ignored.isEmpty()) {
            throw new InputException("Give either --features or --ignore, not both.");
        }
        if (chosen.contains(label) || (weight >= 0 && weight == label)) {
            throw new InputException(
                    "'" + columns.get(label) + "' is the label, so it cannot be a feature or the weight too.");
        }
        List<Integer> features = IntStream.range(0, columns.size())
                .filter(i -> chosen.isEmpty() ? i != label && i != weight && !ignored.contains(i) : chosen.contains(i))
                .boxed()
                .toList();
        return new Roles(columns, decimalComma, label, weight, features);
    }

    /** The names in the options, in lower case. */
    public static Set<String> namedIn(OptionValues values) {
        return Stream.of("label", "weight-column")
                .flatMap(option -> values.all(option).stream())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    private static List<Integer> listed(String file, List<String> columns, OptionValues values, String option) {
        return values.all(option).stream()
                .flatMap(text -> find(columns, text) >= 0 ? Stream.of(text) : Arrays.stream(text.split(",")))
                .map(name -> require(file, columns, name.strip(), "--" + option))
                .toList();
    }

    /** The column with this name, or else with it in another letter case, or else -1. */
    static int find(List<String> columns, String name) {
        return columns.contains(name)
                ? columns.indexOf(name)
                : IntStream.range(0, columns.size())
                        .filter(i -> columns.get(i).equalsIgnoreCase(name))
                        .findFirst()
                        .orElse(-1);
    }

    static int require(String file, List<String> columns, String name, String user) {
        int index = find(columns, name);
        if (index < 0) {
            throw new InputException(
                    file + " has no column '" + name + "', which " + user + " needs. " + listing(columns));
        }
        return index;
    }

    static String listing(List<String> columns) {
        return "The columns are: " + String.join(", ", columns.subList(0, Math.min(40, columns.size())))
                + (columns.size() > 40 ? ", ..." : ".");
    }

    public Roles requireLabel(String file) {
        if (label < 0) {
            throw new InputException(
                    file + " has no column called label, class or target. Name one with --label. " + listing(columns));
        }
        return this;
    }
}
