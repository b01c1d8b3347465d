package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;

/** What a Parquet file's footer says of its columns beyond their logical types. */
final class ParquetTypes {
    private static final Pattern SPARK_INTERVAL =
            Pattern.compile("\\{\"name\":\"((?:[^\"\\\\]|\\\\.)*+)\",\"type\":\"interval (?:day|hour|minute|second)");

    /** The logical types whose bytes are neither text nor a number. */
    private static final Pattern OPAQUE = Pattern.compile("(GEOMETRY|GEOGRAPHY|VARIANT|BSON).*");

    /** Arrow's units, in the order of their codes. */
    private static final List<Storage> UNITS =
            List.of(Storage.SECONDS, Storage.MILLISECONDS, Storage.MICROSECONDS, Storage.NANOSECONDS);

    private ParquetTypes() {}

    /**
     * The lists and the durations. Parquet has no type for a duration in a single unit, so Arrow and Spark store a whole number,
     * and each keeps the unit in a schema of its own.
     */
    static Map<String, Storage> storages(FileMetaData footer) {
        Map<String, Storage> storages = new HashMap<>();
        for (Type type : footer.getSchema().getFields()) {
            if (ParquetCells.isList(type) || isInterval(type)) {
                storages.put(type.getName(), isInterval(type) ? Storage.MILLISECONDS : Storage.LIST);
            }
        }
        Map<String, String> notes = footer.getKeyValueMetaData();
        SPARK_INTERVAL
                .matcher(notes.getOrDefault("org.apache.spark.sql.parquet.row.metadata", ""))
                .results()
                .forEach(field -> storages.put(field.group(1).replaceAll("\\\\(.)", "$1"), Storage.MICROSECONDS));
        String arrow = notes.get("ARROW:schema");
        if (arrow != null) {
            addDurations(
                    ByteBuffer.wrap(Base64.getMimeDecoder().decode(arrow)).order(ByteOrder.LITTLE_ENDIAN), storages);
        }
        return storages;
    }

    static boolean isInterval(Type type) {
        return type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.IntervalLogicalTypeAnnotation;
    }

    /** The flat buffer is read directly, since Arrow's own reader fails on any type that is newer than itself. */
    private static void addDurations(ByteBuffer message, Map<String, Storage> storages) {
        message.position(message.getInt(0) == -1 ? 8 : 4); // a length comes first, and in later versions a marker
        Schema schema = (Schema) Message.getRootAsMessage(message.slice()).header(new Schema());
        for (int k = 0; schema != null && k < Math.min(schema.fieldsLength(), message.capacity()); k++) {
            Field field = schema.fields(k);
            if (field.typeType() == org.apache.arrow.flatbuf.Type.Duration) {
                storages.put(field.name(), UNITS.get(((Duration) field.type(new Duration())).unit()));
            }
        }
    }

    /** Refuses a column whose type has no reading as a number or a text. */
    static void requireReadable(String file, Type column, FileMetaData footer) {
        Matcher known = OPAQUE.matcher(String.valueOf(column.getLogicalTypeAnnotation()));
        String name = known.matches()
                ? known.group(1)
                : footer.getKeyValueMetaData().get(ParquetInput.UNKNOWN_TYPE + column.getName());
        if (name != null) {
            throw new InputException(file + ", column '" + column.getName() + "': its type is " + name
                    + ", which is neither a number nor a text. Leave it out with --ignore, or convert it.");
        }
    }
}
