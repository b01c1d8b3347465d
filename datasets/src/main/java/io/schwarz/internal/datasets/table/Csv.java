package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Numbers;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Parses the records of a CSV file into the rows of a sheet. */
final class Csv implements Records.Parser {
    private final SheetBuilder sheet;
    private final CsvFields fields;

    /** How many fields come before the first column: 1 if the rows begin with an unnamed index, and else 0. */
    private final int skipped;

    private final int width;
    private final byte[] utf8Header;
    private final byte[] windowsHeader;

    Csv(Dialect dialect, SheetBuilder sheet) {
        this.sheet = sheet;
        fields = new CsvFields(dialect.delimiter());
        skipped = dialect.indexed() ? 1 : 0;
        width = skipped + dialect.columns().size();
        utf8Header = dialect.header().getBytes(StandardCharsets.UTF_8);
        windowsHeader = dialect.header().getBytes(Charset.forName("windows-1252"));
    }

    /**
     * A repeated header, as in files that were concatenated, is skipped. So are empty fields beyond the last column.
     */
    @Override
    public void parse(Records record) {
        if (record.matches(utf8Header) || record.matches(windowsHeader) || hasOnlyEmptyFields(record)) {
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

    private boolean hasOnlyEmptyFields(Records record) {
        fields.start(record.bytes, record.from, record.to);
        while (fields.next()) {
            if (fields.from < fields.to) {
                return false;
            }
        }
        return true;
    }
}
