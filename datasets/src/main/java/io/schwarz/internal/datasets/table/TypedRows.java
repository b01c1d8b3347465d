package io.schwarz.internal.datasets.table;

import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes sheets of rows whose cells are Java objects, so that the rows of a DataFrame get the same readings as a file's. */
public final class TypedRows {
    /** A cell that holds a vector. Without indices it is dense. */
    public record Vector(int size, int @Nullable [] indices, double[] values) {}

    /** Gives a row's cell: null, a number, a vector, a time in UTC, bytes, or anything else that stands for its text. */
    public interface Getter<R> {
        @Nullable
        Object get(R row, int field);
    }

    private TypedRows() {}

    /** The rows as a lazy stream of sheets. Their fields are the wanted columns, in the order of the table. */
    public static <R> Stream<Sheet> sheets(Iterator<R> rows, Getter<R> cells, Sheet.Wanted wanted) {
        List<String> fields =
                wanted.read().stream().mapToObj(wanted.heading().columns()::get).toList();
        SheetBuilder sheet = new SheetBuilder(wanted.heading().table(), wanted, fields, Map.of());
        return sheet.sheets(() -> {
            if (!rows.hasNext()) {
                return false;
            }
            R row = rows.next();
            for (int field = 0; field < fields.size(); field++) {
                add(sheet, field, cells.get(row, field));
            }
            sheet.endRow(0);
            return true;
        });
    }

    private static void add(SheetBuilder sheet, int field, @Nullable Object cell) {
        if (cell instanceof Number number) {
            sheet.number(field, number.doubleValue());
            if (sheet.spells(field, number.doubleValue())) {
                sheet.number(field, number);
            }
        } else if (cell instanceof Vector vector) {
            for (int e = 0; e < vector.values.length; e++) {
                if (vector.values[e] != 0) {
                    sheet.entry(vector.indices == null ? e : vector.indices[e], vector.values[e]);
                }
            }
            sheet.vector(field, vector.size);
        } else if (cell instanceof byte[] bytes) {
            byte[] text = legible(bytes);
            sheet.text(field, text, 0, text.length);
        } else {
            sheet.text(
                    field,
                    cell instanceof LocalDateTime time ? ParquetValues.spelled(time) : Objects.toString(cell, ""));
        }
    }

    /** Old writers store text as plain bytes. Those with control characters are no text, and become hexadecimal digits. */
    static byte[] legible(byte[] bytes) {
        for (byte one : bytes) {
            if (one >= 0 && one < '\t') {
                return ("0x" + HexFormat.of().formatHex(bytes)).getBytes(StandardCharsets.US_ASCII);
            }
        }
        return bytes;
    }
}
