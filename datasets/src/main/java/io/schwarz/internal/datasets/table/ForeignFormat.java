package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names the format of a file that is no text table, so that its bytes are never taken for the names of columns. */
final class ForeignFormat {
    /** How many of a file's first bytes tell. */
    static final int HEAD = 1024;

    /** Random bytes are control characters twice as often as this. */
    private static final double CONTROL_SHARE = 0.05;

    private static final Pattern JSON = Pattern.compile("\\s*\\[?\\s*\\{\\s*\"[^\"]*\"\\s*:");

    private ForeignFormat() {}

    /** Throws an input error unless the first bytes of a file, once unpacked, may be those of CSV or LIBSVM. */
    static void refuse(Location file, byte[] head) {
        String start = new String(head, StandardCharsets.ISO_8859_1);
        long controls = start.chars()
                .filter(c -> c < ' ' && "\t\n\r\f\u001a".indexOf(c) < 0)
                .count();
        String cause = start.startsWith("PK\3\4") || start.startsWith("\u00d0\u00cf\u0011\u00e0")
                ? "a ZIP archive or a spreadsheet's workbook. Unpack it, or save the sheet as CSV."
                : controls > 0 ? binary(file, start, controls) : null;
        if (cause == null && JSON.matcher(start).lookingAt()) {
            cause = "JSON. "
                    + (start.matches("(?s)\\{[^\\n]*}\\s*\\n\\{.*")
                            ? throughSpark("json", file)
                            : "Save it as CSV or Parquet.");
        }
        if (cause == null && start.matches("(?is)\\s*<(!doctype|\\?xml|html|table)\\b.*")) {
            cause = "HTML or XML. Open it in a spreadsheet, and save it as CSV.";
        }
        if (cause != null) {
            throw new InputException(file + " is " + cause);
        }
    }

    private static @Nullable String binary(Location file, String start, long controls) {
        if (start.startsWith("ORC") || start.startsWith("Obj\1")) {
            return start.startsWith("ORC")
                    ? "ORC. " + throughSpark("orc", file)
                    : "Avro. " + throughSpark("avro", file);
        }
        if (start.startsWith("PAR")) {
            return start.startsWith("PARE")
                    ? "encrypted Parquet. " + throughSpark("parquet", file)
                    : "Parquet, but is packed as a whole or stands among text files. Unpack it, or name the parts by a pattern.";
        }
        if (start.startsWith("ARROW1")) {
            return "in Arrow's format, Feather. Save it as Parquet.";
        }
        return controls > CONTROL_SHARE * start.length() || start.charAt(0) == 0
                ? "not a table that can be read: it holds binary data. Text may be packed by gzip, deflate, bzip2, xz or zstd; unpack any other kind, such as Snappy or LZ4."
                : null;
    }

    private static String throughSpark(String source, Location file) {
        return "Read it through Spark, as 'table:" + source + ".`" + file.uri() + "`', or save it as Parquet.";
    }
}
