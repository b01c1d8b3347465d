package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.Decimals;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Ids;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects rows into one sheet after another. A parser sets the cells of a row, and then calls {@link #endRow}. A field
 * is a column of the file, and a slot is a column of the sheet.
 */
final class SheetBuilder {
    /** A sheet is finished once it has so many cells and vector entries. */
    private static final int FULL = 1 << 20;

    private final String file;
    private final Sheet.Wanted wanted;
    private final int[] slots;
    private final int stride;

    /** For each slot, how many more distinct numbers keep their text. A few numbers may turn out to be categories. */
    private final int[] textsLeft;

    private final int[] textsAllowed;

    /** For each slot, its decimal mark once a cell has shown it, and else 0. Until then, 1.234 keeps its text. */
    private final byte[] marks;

    /** For each slot that holds ids, the widest type that they have come in, and else null. */
    private final Ids.@Nullable Type[] idTypes;

    private final int[] slotOfField;
    private final int[] folderSlots;
    private final byte[][] folderTexts;
    private final double[] missingNumbers;

    private long[] cells;
    private long[] lines = new long[16];
    private int rows;
    private TokenDictionary spellings = new TokenDictionary();
    private byte[] withPoint = new byte[64];
    private final IntList sizes = new IntList();
    private final IntList start = new IntList();
    private final IntList indices = new IntList();
    private final DoubleList values = new DoubleList();

    /**
     * For a file with these fields. Other columns of the table take their value from a key=value folder, or are empty.
     */
    SheetBuilder(String file, Sheet.Wanted wanted, List<String> fields, Map<String, String> folders) {
        List<String> columns = wanted.heading().columns();
        this.file = file;
        this.wanted = wanted;
        int[] read = wanted.read().stream().toArray();
        stride = read.length;
        slots = IntStream.range(0, columns.size())
                .map(column -> Math.max(-1, Arrays.binarySearch(read, column)))
                .toArray();
        textsAllowed = Arrays.stream(read)
                .map(column -> wanted.spelled().get(column) || wanted.ids().get(column)
                        ? Integer.MAX_VALUE
                        : ColumnProfile.NUMBERS_AMONG_WORDS + 1)
                .toArray();
        textsLeft = textsAllowed.clone();
        idTypes = Arrays.stream(read)
                .mapToObj(column -> wanted.ids().get(column) ? Ids.Type.INT : null)
                .toArray(Ids.Type[]::new);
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
        folderSlots = IntStream.range(0, stride).filter(slot -> !own.get(slot)).toArray();
        folderTexts = Arrays.stream(folderSlots)
                .mapToObj(slot ->
                        folders.getOrDefault(columns.get(read[slot]), "").getBytes(StandardCharsets.UTF_8))
                .toArray(byte[][]::new);
        cells = new long[16 * stride];
        start.add(0);
    }

    /** The sheets as a lazy stream. Each call of the reader adds at most one row, and returns false at the end. */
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

    /** Whether a number from a typed format, such as Parquet, must be given again with its text. */
    boolean spells(int field, double value) {
        return textsLeft[slotOfField[field]] > 0 || !Double.isFinite(value) || isMissing(value);
    }

    void number(int field, double value) {
        set(slotOfField[field], Double.doubleToRawLongBits(value));
    }

    void number(int field, Number value) {
        if (idTypes[slotOfField[field]] != null) {
            id(slotOfField[field], value);
            return;
        }
        byte[] bytes = value.toString().getBytes(StandardCharsets.UTF_8);
        spell(slotOfField[field], bytes, 0, bytes.length, value);
    }

    void text(int field, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        text(field, bytes, 0, bytes.length);
    }

    /** Sets a cell from its bytes, which are without quotes and surrounding spaces. */
    void text(int field, byte[] bytes, int from, int to) {
        int slot = slotOfField[field];
        if (slot < 0) {
            return;
        }
        if (idTypes[slot] != null) {
            boolean typed = wanted.heading().delimiter() == 0;
            id(slot, bytes, from, to, typed ? Ids.Type.TEXT : Ids.Type.LONG);
            return;
        }
        double value = textsLeft[slot] > 0 ? Double.NaN : plain(marks[slot], bytes, from, to);
        if (Double.isFinite(value) && !isMissing(value)) {
            set(slot, Double.doubleToRawLongBits(value));
        } else {
            spell(slot, bytes, from, to, null);
        }
    }

    private void id(int slot, Number value) {
        boolean narrow = value instanceof Integer || value instanceof Short || value instanceof Byte;
        if ((narrow || value instanceof Long) && Sheet.isWholeId(value.longValue())) {
            idTypes[slot] = Objects.requireNonNull(idTypes[slot]).or(narrow ? Ids.Type.INT : Ids.Type.LONG);
            set(slot, value.longValue());
        } else {
            byte[] text = (value instanceof Long ? value.toString() : IdCells.spelling(value))
                    .getBytes(StandardCharsets.UTF_8);
            id(slot, text, 0, text.length, Ids.Type.LONG);
        }
    }

    /** In a typed format, a text such as NA is an id like any other. */
    private void id(int slot, byte[] bytes, int from, int to, Ids.Type type) {
        idTypes[slot] = Objects.requireNonNull(idTypes[slot]).or(type);
        if (IdCells.isWhole(bytes, from, to) && Sheet.isWholeId(IdCells.whole(bytes, from, to))) {
            set(slot, IdCells.whole(bytes, from, to));
            return;
        }
        int code = spellings.find(slot, bytes, from, to);
        if (code < 0) {
            String text = Decoding.text(Arrays.copyOfRange(bytes, from, to));
            boolean missing = type == Ids.Type.TEXT
                    ? text.isEmpty()
                    : wanted.heading().conventions().isMissing(text);
            code = spellings.define(new Token(text, missing ? Token.Form.MISSING : Token.Form.WORD, Double.NaN));
        }
        set(slot, Sheet.coded(code));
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
        withPoint = withPoint.length < to - from ? new byte[to - from] : withPoint;
        for (int at = from; at < to; at++) {
            // A point could be a thousands separator, so it must spoil the number.
            withPoint[at - from] = bytes[at] == ',' ? (byte) '.' : bytes[at] == '.' ? (byte) ',' : bytes[at];
        }
        return Decimals.parse(withPoint, 0, to - from);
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
                textsLeft[slot]--;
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

    /** Sets a cell to the vector of the entries that were added since the last one. */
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
        for (int k = 0; k < folderSlots.length; k++) {
            if (idTypes[folderSlots[k]] != null) {
                id(folderSlots[k], folderTexts[k], 0, folderTexts[k].length, Ids.Type.LONG);
            } else {
                spell(folderSlots[k], folderTexts[k], 0, folderTexts[k].length, null);
            }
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
                new Sheet.Vectors(sizes.toArray(), start.toArray(), indices.toArray(), values.toArray()),
                Arrays.stream(idTypes)
                        .map(type -> Objects.requireNonNullElse(type, Ids.Type.TEXT))
                        .toArray(Ids.Type[]::new));
        rows = 0;
        spellings = new TokenDictionary();
        Arrays.setAll(textsLeft, slot -> textsLeft[slot] > 0 ? textsAllowed[slot] : 0);
        sizes.truncate(0);
        start.truncate(1);
        dropEntries();
        return sheet;
    }
}
