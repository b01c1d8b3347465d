package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The distinct texts of a column with their counts. It stops counting once it holds more than its limit. */
final class Vocabulary implements Serializable {
    private static final long serialVersionUID = 1;
    private static final Comparator<String> BY_CODE_POINT = Vocabulary::compareCodePoints;

    /** Whether a count of all the texts has shown that they repeat, though there are more than its limit. */
    boolean repeats;

    private final int limit;
    private final Map<String, Use> uses = new HashMap<>();

    /** How often a text occurs, and where first. */
    record Use(long count, String place) implements Serializable {
        Use plus(Use later) {
            return new Use(count + later.count, place);
        }
    }

    /** The spellings of one value. The first is its name. */
    record Value(List<String> spellings, Use use) {
        String name() {
            return spellings.get(0);
        }
    }

    Vocabulary(int limit) {
        this.limit = limit;
    }

    boolean isFull() {
        return uses.size() > limit;
    }

    Map<String, Use> uses() {
        return uses;
    }

    void add(String text, Use use) {
        if (!isFull()) {
            uses.merge(text, use, Use::plus);
        }
    }

    Vocabulary addAll(Vocabulary later) {
        later.uses.forEach(this::add);
        return this;
    }

    /** The texts of both, up to this one's limit. */
    Vocabulary union(Vocabulary other) {
        return other.uses.isEmpty() ? this : new Vocabulary(limit).addAll(this).addAll(other);
    }

    private static int compareCodePoints(String a, String b) {
        int at = 0;
        while (at < a.length() && at < b.length() && a.charAt(at) == b.charAt(at)) {
            at++;
        }
        return at == a.length() || at == b.length() ? a.length() - b.length() : a.codePointAt(at) - b.codePointAt(at);
    }

    /** The number of distinct texts divided by the number of cells. */
    double novelty() {
        return uses.size()
                / (double) uses.values().stream().mapToLong(Use::count).sum();
    }

    /** The texts grouped by their key, the commonest spelling first. The groups are in the order of their names. */
    List<Value> values(CategoryNormaliser folding) {
        Comparator<String> commonest =
                Comparator.<String>comparingLong(text -> -use(text).count).thenComparing(BY_CODE_POINT);
        return uses.keySet().stream().collect(Collectors.groupingBy(folding::key)).values().stream()
                .map(texts -> value(texts, commonest, folding.literal() ? text -> text : String::strip))
                .sorted(Comparator.comparing(Value::name, BY_CODE_POINT))
                .toList();
    }

    /**
     * The texts grouped by their numeric value, in ascending order and with the shortest spelling first. It is null if
     * some text is not a number.
     */
    @Nullable
    List<Value> numbers(boolean decimalComma) {
        Map<Double, List<String>> bySize = uses.keySet().stream()
                .collect(Collectors.groupingBy(
                        text -> Cells.number(text.strip(), decimalComma) + 0.0, TreeMap::new, Collectors.toList()));
        return bySize.containsKey(Double.NaN)
                ? null
                : bySize.values().stream()
                        .map(texts -> value(
                                texts,
                                Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()),
                                text -> decimalComma ? text.strip().replace(',', '.') : text.strip()))
                        .toList();
    }

    private Value value(List<String> texts, Comparator<String> order, UnaryOperator<String> tidy) {
        if (texts.size() == 1) {
            return new Value(List.of(tidy.apply(texts.get(0))), use(texts.get(0)));
        }
        List<String> sorted = texts.stream().sorted(order).toList();
        return new Value(
                sorted.stream().map(tidy).distinct().toList(),
                sorted.stream().map(this::use).reduce(Use::plus).orElseThrow());
    }

    private Use use(String text) {
        return Objects.requireNonNull(uses.get(text));
    }
}
