package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Numbers the distinct texts of some columns by their bytes, so that each is made and judged only once. */
final class Spellings {
    private final List<Token> tokens = new ArrayList<>();
    private final Numbering hashes = new Numbering();
    private final IntList slots = new IntList();
    private final List<byte[]> keys = new ArrayList<>();

    /** The code of a text in a column, or -1 if it is new. It must then be given to {@link #define} at once. */
    int find(int slot, byte[] bytes, int from, int to) {
        long hash = slot;
        for (int at = from; at < to; at++) {
            hash = Numbering.hash(hash, bytes[at]);
        }
        for (int code = hashes.add(hash); code < keys.size(); code = hashes.add(++hash)) {
            byte[] key = keys.get(code);
            if (slots.get(code) == slot && Arrays.equals(key, 0, key.length, bytes, from, to)) {
                return code;
            }
        }
        keys.add(Arrays.copyOfRange(bytes, from, to));
        slots.add(slot);
        return -1;
    }

    /** Returns the code of the text that was new. */
    int define(Token token) {
        tokens.add(token);
        return tokens.size() - 1;
    }

    Token[] tokens() {
        return tokens.toArray(Token[]::new);
    }
}
