package io.schwarz.internal.datasets.io;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The user's names of some unknowns or nodes. A whole number is its own key, and a text's key is its hash.
 *
 * @param keys by the unknowns' numbers, or empty if those, counted from 1, are the names
 * @param texts by their keys
 */
public record Ids(long[] keys, Map<Long, String> texts) implements Serializable {
    public static final Ids NUMBERED = new Ids(new long[0], Map.of());

    /** How a table holds its ids. A later type can hold those of an earlier one. */
    public enum Type {
        INT,
        LONG,
        TEXT;

        public Type or(Type other) {
            return other.compareTo(this) > 0 ? other : this;
        }
    }

    public long key(int number) {
        return keys.length == 0 ? number + 1 : keys[number];
    }

    /** The name as a message gives it. */
    public String of(int number) {
        return shown(key(number), texts.get(key(number)));
    }

    /** The name without quotes. */
    public String plain(int number) {
        return texts.getOrDefault(key(number), Long.toString(key(number)));
    }

    public static String shown(long key, @Nullable String text) {
        return text == null ? Long.toString(key) : "'" + text + "'";
    }
}
