package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** The dictionary of a sheet: a code for each distinct text of each column, so that a text is decoded only once. */
final class TokenDictionary {
    private final List<Token> tokens = new ArrayList<>();
    private final Numbering hashes = new Numbering();
    private final IntList slots = new IntList();
    private final List<byte[]> keys = new ArrayList<>();

    // The text that is being looked up is held in fields, so that a look-up allocates no lambda.
    private final IntPredicate isSought = this::isSought;
    private int soughtSlot;
    private byte[] sought = {};
    private int soughtFrom;
    private int soughtTo;

    /** The code of a text in a column, or -1 if it is new. Its token must then be given to {@link #define} at once. */
    int find(int slot, byte[] bytes, int from, int to) {
        long hash = slot;
        for (int at = from; at < to; at++) {
            hash = Numbering.hash(hash, bytes[at]);
        }
        soughtSlot = slot;
        sought = bytes;
        soughtFrom = from;
        soughtTo = to;
        int code = hashes.add(hash, isSought);
        if (code < keys.size()) {
            return code;
        }
        keys.add(Arrays.copyOfRange(bytes, from, to));
        slots.add(slot);
        return -1;
    }

    private boolean isSought(int code) {
        byte[] key = keys.get(code);
        return slots.get(code) == soughtSlot && Arrays.equals(key, 0, key.length, sought, soughtFrom, soughtTo);
    }

    /** Stores the token of the text that was new, and returns its code. */
    int define(Token token) {
        tokens.add(token);
        return tokens.size() - 1;
    }

    Token[] tokens() {
        return tokens.toArray(Token[]::new);
    }
}
