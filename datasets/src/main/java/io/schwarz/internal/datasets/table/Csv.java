package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Numbers;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Parses the records of a CSV file into the rows of a sheet. */
final class Csv implements Records.Parser {
    private static final byte[] BYTE_ORDER_MARK = "\ufeff".getBytes(StandardCharsets.UTF_8);

    private final SheetBuilder sheet;
    private final CsvFields fields;

    /** How many fields come before the first column: 1 if the rows begin with an unnamed index, and else 0. */
    private final int skipped;

    private final int width;
    /** The header's fields in UTF-8, and in Windows-1252. */
    private final List<List<byte[]>> headers;

    Csv(Dialect dialect, SheetBuilder sheet) {
        this.sheet = sheet;
        fields = new CsvFields(dialect.delimiter());
        skipped = dialect.indexed() ? 1 : 0;
        width = skipped + dialect.columns().size();
        List<String> names = CsvFields.split(dialect.header(), dialect.delimiter());
        headers = Stream.of(StandardCharsets.UTF_8, Charset.forName("windows-1252"))
                .map(charset ->
                        names.stream().map(name -> name.getBytes(charset)).toList())
                .toList();
    }

    /**
     * A repeated header, as in files that were concatenated, is skipped. So are empty fields beyond the last column.
     */
    @Override
    public void parse(Records record) {
        int marked = Math.min(record.to, record.from + BYTE_ORDER_MARK.length);
        if (record.bytes[record.from] == BYTE_ORDER_MARK[0]
                && Arrays.equals(record.bytes, record.from, marked, BYTE_ORDER_MARK, 0, BYTE_ORDER_MARK.length)) {
            record.from = marked;
        }
        if (holdsNoData(record)) {
            return;
        }
        int count = 0;
        boolean surplus = false;
        for (fields.start(record.bytes, record.from, record.to); fields.next(); count++) {
            if (count >= width) {
                surplus |= fields.from < fields.to;
            } else if (count >= skipped) {
                sheet.text(count - skipped, fields.bytes, fields.from, fields.to);
            }
        }
        if (count < width || surplus) {
            throw record.error("it has " + Numbers.count(count, "field") + ", but the table has " + width
                    + ". Complete the row, or put quotes around a field that holds the separator.");
        }
        sheet.endRow(record.line);
    }

    /** Whether all its fields are empty, or are those of the header in any letter case and with any quotes. */
    private boolean holdsNoData(Records record) {
        boolean empty = true;
        boolean header = true;
        int count = 0;
        for (fields.start(record.bytes, record.from, record.to); (empty || header) && fields.next(); count++) {
            empty &= fields.from == fields.to;
            header = header && (isName(headers.get(0), count) || isName(headers.get(1), count));
        }
        return empty || (header && count >= headers.get(0).size());
    }

    private boolean isName(List<byte[]> names, int field) {
        int length = fields.to - fields.from;
        if (field >= names.size() || names.get(field).length != length) {
            return field >= names.size() && length == 0;
        }
        byte[] name = names.get(field);
        for (int k = 0; k < length; k++) {
            if (Character.toLowerCase(name[k] & 0xff) != Character.toLowerCase(fields.bytes[fields.from + k] & 0xff)) {
                return false;
            }
        }
        return true;
    }
}
