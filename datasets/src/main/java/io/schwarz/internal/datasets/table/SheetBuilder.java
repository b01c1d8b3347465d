package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.Decimals;
import io.schwarz.internal.datasets.io.Decoding;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the rows of one sheet after another. A row's cells come first, and then its end. */
final class SheetBuilder {
    /** The cells and vector entries after which a sheet is as large as it should be. */
    private static final int FULL = 1 << 20;

    private final String file;
    private final Sheet.Wanted wanted;
    private final int[] slots;
    private final int stride;

    /** For each slot, how many more numbers keep their spelling. So few might be categories among words. */
    private final int[] spare;

    private final int[] spellable;

    /** For each slot, its decimal mark once a cell has shown it, and else 0. Until then, 1.234 keeps its spelling. */
    private final byte[] marks;

    private final int[] slotOfField;
    private final int[] givenSlots;
    private final byte[][] givenTexts;
    private final double[] missingNumbers;

    private long[] cells;
    private long[] lines = new long[16];
    private int rows;
    private Spellings spellings = new Spellings();
    private byte[] pointed = new byte[64];
    private final IntList sizes = new IntList();
    private final IntList start = new IntList();
    private final IntList indices = new IntList();
    private final DoubleList values = new DoubleList();

    /** For a file with these fields. Any other column of the table has the value of a folder, or none. */
    SheetBuilder(String file, Sheet.Wanted wanted, List<String> fields, Map<String, String> folders) {
        List<String> columns = wanted.heading().columns();
        this.file = file;
        this.wanted = wanted;
        int[] read = wanted.read().stream().toArray();
        stride = read.length;
        slots = IntStream.range(0, columns.size())
                .map(column -> Math.max(-1, Arrays.binarySearch(read, column)))
                .toArray();
        spellable = Arrays.stream(read)
                .map(column -> wanted.spelled().get(column) ? Integer.MAX_VALUE : ColumnProfile.NUMBERS_AMONG_WORDS + 1)
                .toArray();
        spare = spellable.clone();
        marks = new byte[stride];
        if (wanted.heading().conventions().literal()) {
            Arrays.fill(marks, (byte) (wanted.heading().decimalComma() ? ',' : '.'));
        }
        missingNumbers = Conventions.numbersAmong(wanted.heading().conventions().missing());
        slotOfField = IntStream.range(0, fields.size())
                .map(field -> field < columns.size() && columns.get(field).equals(fields.get(field))
                        ? field
                        : wanted.heading().find(fields.get(field)))
                .map(column -> column < 0 ? -1 : slots[column])
                .toArray();
        BitSet own = new BitSet();
        Arrays.stream(slotOfField).filter(slot -> slot >= 0).forEach(own::set);
        givenSlots = IntStream.range(0, stride).filter(slot -> !own.get(slot)).toArray();
        givenTexts = Arrays.stream(givenSlots)
                .mapToObj(slot ->
                        folders.getOrDefault(columns.get(read[slot]), "").getBytes(StandardCharsets.UTF_8))
                .toArray(byte[][]::new);
        cells = new long[16 * stride];
        start.add(0);
    }

    /** The reader may add a row each time, and says whether to ask again. */
    Stream<Sheet> sheets(BooleanSupplier reader) {
        return Stream.generate(() -> {
                    boolean more = true;
                    while (more && (long) rows * Math.max(1, stride) + indices.size() < FULL) {
                        more = reader.getAsBoolean();
                    }
                    return build();
                })
                .takeWhile(sheet -> sheet.rows() > 0);
    }

    boolean wants(int field) {
        return slotOfField[field] >= 0;
    }

    /** Whether a number of a typed field must be given with its text. */
    boolean spells(int field, double value) {
        return spare[slotOfField[field]] > 0 || !Double.isFinite(value) || isMissing(value);
    }

    void number(int field, double value) {
        set(slotOfField[field], Double.doubleToRawLongBits(value));
    }

    void number(int field, Number value) {
        byte[] bytes = value.toString().getBytes(StandardCharsets.UTF_8);
        spell(slotOfField[field], bytes, 0, bytes.length, value);
    }

    void text(int field, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        text(field, bytes, 0, bytes.length);
    }

    /** A cell by its bytes, without quotes or the spaces around them. */
    void text(int field, byte[] bytes, int from, int to) {
        int slot = slotOfField[field];
        if (slot < 0) {
            return;
        }
        double value = spare[slot] > 0 ? Double.NaN : plain(marks[slot], bytes, from, to);
        if (Double.isFinite(value) && !isMissing(value)) {
            set(slot, Double.doubleToRawLongBits(value));
        } else {
            spell(slot, bytes, from, to, null);
        }
    }

    /** The number in a cell that can mean nothing else, or NaN. */
    private double plain(byte mark, byte[] bytes, int from, int to) {
        if (to - from > 1 && bytes[from] == '0' && bytes[from + 1] >= '0') {
            return Double.NaN;
        }
        for (int at = from; mark == 0 && at < to; at++) {
            if (bytes[at] == '.') {
                return Double.NaN;
            }
        }
        return mark == ',' ? withComma(bytes, from, to) : Decimals.parse(bytes, from, to);
    }

    private boolean isMissing(double value) {
        for (double number : missingNumbers) {
            if (value == number) {
                return true;
            }
        }
        return false;
    }

    private double withComma(byte[] bytes, int from, int to) {
        pointed = pointed.length < to - from ? new byte[to - from] : pointed;
        for (int at = from; at < to; at++) {
            // A point could be a thousands separator, so it must spoil the number.
            pointed[at - from] = bytes[at] == ',' ? (byte) '.' : bytes[at] == '.' ? (byte) ',' : bytes[at];
        }
        return Decimals.parse(pointed, 0, to - from);
    }

    private void spell(int slot, byte[] bytes, int from, int to, @Nullable Number typed) {
        int code = spellings.find(slot, bytes, from, to);
        if (code < 0) {
            String text = Decoding.text(Arrays.copyOfRange(bytes, from, to));
            Token token = typed == null
                    ? Token.of(text, wanted.heading())
                    : new Token(text, Token.Form.NUMBER, typed.doubleValue());
            if (token.isNumeric() && (isMissing(token.value(false)) || Double.isNaN(token.value(false)))) {
                token = new Token(text, Token.Form.MISSING, Double.NaN);
            }
            if (token.isNumeric()) {
                spare[slot]--;
                boolean tells = marks[slot] == 0 && Double.isNaN(token.usual() + token.turned());
                marks[slot] = tells ? (byte) (Double.isNaN(token.usual()) ? ',' : '.') : marks[slot];
            }
            code = spellings.define(token);
        }
        set(slot, Sheet.coded(code));
    }

    private void set(int slot, long cell) {
        cells[rows * stride + slot] = cell;
    }

    void entry(int index, double value) {
        indices.add(index);
        values.add(value);
    }

    /** Whether an index occurs twice among the entries since the last vector. */
    boolean hasRepeatedIndex() {
        int first = start.get(sizes.size());
        return IntStream.range(first, indices.size())
                        .map(indices::get)
                        .distinct()
                        .count()
                < indices.size() - first;
    }

    /** Forgets the entries since the last vector. */
    private void dropEntries() {
        indices.truncate(start.get(sizes.size()));
        values.truncate(indices.size());
    }

    /** Makes those entries a cell. */
    void vector(int field, int size) {
        if (slotOfField[field] < 0) {
            dropEntries();
            return;
        }
        set(slotOfField[field], Sheet.coded(~sizes.size()));
        sizes.add(size);
        start.add(indices.size());
    }

    void endRow(long line) {
        for (int k = 0; k < givenSlots.length; k++) {
            spell(givenSlots[k], givenTexts[k], 0, givenTexts[k].length, null);
        }
        lines[rows++] = line;
        if (rows == lines.length) {
            lines = Arrays.copyOf(lines, 2 * rows);
            cells = Arrays.copyOf(cells, 2 * rows * stride);
        }
    }

    private Sheet build() {
        Sheet sheet = new Sheet(
                file,
                Arrays.copyOf(lines, rows),
                slots,
                stride,
                Arrays.copyOf(cells, rows * stride),
                spellings.tokens(),
                new Sheet.Vectors(sizes.toArray(), start.toArray(), indices.toArray(), values.toArray()));
        rows = 0;
        spellings = new Spellings();
        Arrays.setAll(spare, slot -> spare[slot] > 0 ? spellable[slot] : 0);
        sizes.truncate(0);
        start.truncate(1);
        dropEntries();
        return sheet;
    }
}
