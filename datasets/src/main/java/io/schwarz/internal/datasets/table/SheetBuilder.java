package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.collect.DoubleList;
import io.schwarz.internal.datasets.collect.IntList;
import io.schwarz.internal.datasets.io.Decimals;
import io.schwarz.internal.datasets.io.Decoding;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects the rows of one sheet after another. A row's cells come first, and then its end. */
public final class SheetBuilder {
    /** The cells and vector entries after which a sheet is as large as it should be. */
    private static final int FULL = 1 << 20;

    private final String file;
    private final Sheet.Wanted wanted;
    private final int[] slots;
    private final int stride;

    /** For each slot, how many more numbers keep their spelling. So few might be categories among words. */
    private final int[] spare;

    private final int[] spellable;
    private long[] cells;
    private long[] lines = new long[16];
    private int rows;
    private Spellings spellings = new Spellings();
    private byte[] pointed = new byte[64];
    private final IntList sizes = new IntList();
    private final IntList start = new IntList();
    private final IntList indices = new IntList();
    private final DoubleList values = new DoubleList();

    SheetBuilder(String file, Sheet.Wanted wanted) {
        this.file = file;
        this.wanted = wanted;
        int[] read = wanted.read().stream().toArray();
        stride = read.length;
        slots = IntStream.range(0, wanted.columns())
                .map(column -> Math.max(-1, Arrays.binarySearch(read, column)))
                .toArray();
        spellable = Arrays.stream(read)
                .map(column -> wanted.spelled().get(column) ? Integer.MAX_VALUE : ColumnProfile.NUMBERS_AMONG_WORDS + 1)
                .toArray();
        spare = spellable.clone();
        cells = new long[16 * stride];
        start.add(0);
    }

    /** The sheets of some rows, made as they are asked for. */
    public static Iterator<Sheet> gather(String file, Sheet.Wanted wanted, Iterator<TableRow> rows) {
        SheetBuilder builder = new SheetBuilder(file, wanted);
        return builder.sheets(() -> {
                    boolean more = rows.hasNext();
                    if (more) {
                        builder.add(rows.next());
                    }
                    return more;
                })
                .iterator();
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

    void add(TableRow row) {
        for (int column = 0; column < slots.length; column++) {
            Object cell = row.cells()[column];
            if (slots[column] < 0) {
                continue;
            }
            if (cell instanceof TableRow.Sparse vector) {
                for (int e = 0; e < vector.indices().length; e++) {
                    entry(vector.indices()[e], vector.values()[e]);
                }
                vector(column, vector.size());
            } else if (cell instanceof Number number
                    && spare[slots[column]] <= 0
                    && Double.isFinite(number.doubleValue())) {
                set(slots[column], Double.doubleToRawLongBits(number.doubleValue()));
            } else {
                byte[] bytes = Objects.toString(cell, "").getBytes(StandardCharsets.UTF_8);
                if (cell instanceof Number number) {
                    spell(slots[column], bytes, 0, bytes.length, number);
                } else {
                    text(column, bytes, 0, bytes.length);
                }
            }
        }
        endRow(row.line());
    }

    /** A cell by its bytes, without quotes or the spaces around them. */
    void text(int column, byte[] bytes, int from, int to) {
        int slot = slots[column];
        if (slot < 0) {
            return;
        }
        double value = spare[slot] > 0
                ? Double.NaN
                : wanted.decimalComma() ? withComma(bytes, from, to) : Decimals.parse(bytes, from, to);
        if (Double.isFinite(value)) {
            set(slot, Double.doubleToRawLongBits(value));
        } else {
            spell(slot, bytes, from, to, null);
        }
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
            double value = Cells.number(typed == null ? text : typed, wanted.decimalComma());
            spare[slot] -= Double.isNaN(value) ? 0 : 1;
            code = spellings.define(text, value);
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

    /** Forgets the entries since the last vector. */
    void dropEntries() {
        indices.truncate(start.get(sizes.size()));
        values.truncate(indices.size());
    }

    /** Makes those entries a cell. */
    void vector(int column, int size) {
        if (slots[column] < 0) {
            dropEntries();
            return;
        }
        set(slots[column], Sheet.coded(~sizes.size()));
        sizes.add(size);
        start.add(indices.size());
    }

    void endRow(long line) {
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
                spellings.texts(),
                spellings.values(),
                new Sheet.Vectors(sizes.toArray(), start.toArray(), indices.toArray(), values.toArray()));
        rows = 0;
        spellings = new Spellings();
        Arrays.setAll(spare, slot -> spare[slot] > 0 ? spellable[slot] : 0);
        sizes.clear();
        start.truncate(1);
        dropEntries();
        return sheet;
    }
}
