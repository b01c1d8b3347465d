package io.schwarz.internal.datasets.io;

import io.schwarz.InputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Options as text by their names, read into typed values. A missing one gives null, and a bad one an error. */
public final class OptionValues implements Serializable {
    private static final long serialVersionUID = 1;

    private final Map<String, List<String>> values;

    public OptionValues(Map<String, List<String>> values) {
        this.values = Map.copyOf(values);
    }

    /** The options that were given. */
    public Set<String> names() {
        return new TreeSet<>(values.keySet());
    }

    /** Every value of an option that may be repeated. */
    public List<String> all(String name) {
        return List.copyOf(values.getOrDefault(name, List.of()));
    }

    public boolean flag(String name) {
        String text = text(name);
        if (text != null && !text.matches("(?i)true|false|")) {
            throw invalid(name, "true or false", text);
        }
        return values.containsKey(name) && !"false".equalsIgnoreCase(text);
    }

    public @Nullable String text(String name) {
        List<String> all = all(name);
        return all.isEmpty() ? null : all.get(all.size() - 1);
    }

    public @Nullable Double number(String name) {
        String text = text(name);
        if (text != null && !text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
            throw invalid(name, "a number" + (text.contains(",") ? " with a decimal point" : ""), text);
        }
        return text == null ? null : Double.valueOf(text);
    }

    public @Nullable Integer whole(String name) {
        Double number = number(name);
        if (number != null && number != number.intValue()) {
            throw invalid(name, "a whole number below 2^31", Numbers.rounded(number, 15));
        }
        return number == null ? null : number.intValue();
    }

    /** The constant whose {@link #spelling} is the text, in any case. */
    public <E extends Enum<E>> @Nullable E choice(String name, E[] choices) {
        String text = text(name);
        if (text == null) {
            return null;
        }
        List<String> spellings =
                Arrays.stream(choices).map(OptionValues::spelling).toList();
        int index = spellings.indexOf(text.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw invalid(name, "one of " + String.join(", ", spellings), text);
        }
        return choices[index];
    }

    /** How a value is written in an option: in lower case, with dashes between words. */
    public static String spelling(Object value) {
        return value.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The error for a value that breaks a rule. */
    public static InputException invalid(String name, String rule, String text) {
        return new InputException(OptionNames.subject(name) + " must be " + rule + ", but is '" + text + "'.");
    }

    /** The same with some options replaced. */
    public OptionValues with(Map<String, String> others) {
        Map<String, List<String>> changed = new HashMap<>(values);
        others.forEach((name, value) -> changed.put(name, List.of(value)));
        return new OptionValues(changed);
    }
}
