package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.collect.Numbering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Numbers the distinct texts of some columns by their bytes, so that a string is made for each only once. */
final class Spellings {
    private final List<String> texts = new ArrayList<>(List.of(""));
    private final DoubleList values = new DoubleList();
    private final Numbering hashes = new Numbering();
    private final IntList codes = new IntList();
    private final IntList slots = new IntList();
    private final List<byte[]> keys = new ArrayList<>();

    Spellings() {
        values.add(Double.NaN);
    }

    /** The code of a text in a column, or -1 if it is new. It must then be given to {@link #define} at once. */
    int find(int slot, byte[] bytes, int from, int to) {
        long hash = slot;
        for (int at = from; at < to; at++) {
            hash = (hash + bytes[at]) * 0x2545F4914F6CDD1DL + 1;
        }
        for (int number = hashes.add(hash); number < keys.size(); number = hashes.add(++hash)) {
            byte[] key = keys.get(number);
            if (slots.get(number) == slot && Arrays.equals(key, 0, key.length, bytes, from, to)) {
                return codes.get(number);
            }
        }
        keys.add(Arrays.copyOfRange(bytes, from, to));
        slots.add(slot);
        return -1;
    }

    /** Returns the code of the text that was new. */
    int define(String text, double value) {
        boolean missing = Cells.isMissing(text);
        codes.add(missing ? Sheet.MISSING : texts.size());
        if (!missing) {
            texts.add(text);
            values.add(value);
        }
        return codes.get(codes.size() - 1);
    }

    String[] texts() {
        return texts.toArray(String[]::new);
    }

    double[] values() {
        return values.toArray();
    }
}
