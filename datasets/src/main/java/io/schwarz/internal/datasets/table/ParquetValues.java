package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Float16;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.UUID;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Reads the values of a primitive column of Parquet as numbers, or as the text that Spark would cast them to. */
final class ParquetValues extends PrimitiveConverter {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final double DAYS_OF_A_MONTH = 365.2425 / 12;
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .appendPattern("HH:mm:ss")
            .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
            .toFormatter(Locale.ROOT);

    /** Takes the values. */
    interface Sink {
        /** Takes a number, and returns whether it must be given to {@link #spelled} as well. */
        boolean number(double value);

        default void spelled(Number value) {}

        default void text(byte[] bytes) {}
    }

    private final PrimitiveType type;
    private final @Nullable LogicalTypeAnnotation logical;
    private final int format;

    /** How many of a duration's unit make a day; or 0 if the column is no duration. */
    private final double perDay;

    private final Sink sink;

    /** Whether its whole numbers are ints. */
    private final boolean narrow;

    /** The values are read as for a model of this format. The first knew an instant by Java's text for it. */
    ParquetValues(PrimitiveType type, int format, @Nullable Storage storage, Sink sink) {
        this.type = type;
        this.logical = type.getLogicalTypeAnnotation();
        this.format = format;
        this.perDay = storage == null || format < Encoding.TYPED ? 0 : storage.perDay;
        this.sink = sink;
        narrow = type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT32 && !isUnsigned();
    }

    static boolean isNumeric(PrimitiveType type) {
        LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
        return logical == null
                ? type.getPrimitiveTypeName().name().matches("INT32|INT64|FLOAT|DOUBLE")
                : logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation
                        || logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation
                        || logical.toString().equals("FLOAT16");
    }

    @Override
    public void addDouble(double value) {
        if (sink.number(value)) {
            sink.spelled(value);
        }
    }

    @Override
    public void addFloat(float value) {
        if (sink.number(value)) {
            sink.spelled(value);
        }
    }

    @Override
    public void addBoolean(boolean value) {
        text(value);
    }

    @Override
    public void addInt(int value) {
        addLong(isUnsigned() ? Integer.toUnsignedLong(value) : value);
    }

    private boolean isUnsigned() {
        return logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole && !whole.isSigned();
    }

    @Override
    public void addLong(long value) {
        if (perDay > 0) {
            addDouble(value / perDay);
        } else if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            exact(BigDecimal.valueOf(value, decimal.getScale()));
        } else if (logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
            text(LocalDate.ofEpochDay(value));
        } else if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
            instant(Instant.EPOCH.plus(value, ChronoUnit.valueOf(stamp.getUnit().name())), stamp.isAdjustedToUTC());
        } else if (logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
            time(LocalDate.EPOCH
                    .atStartOfDay()
                    .plus(value, ChronoUnit.valueOf(time.getUnit().name())));
        } else if (value < 0 && isUnsigned()) {
            exact(new BigDecimal(Long.toUnsignedString(value)));
        } else if (sink.number((double) value)) {
            sink.spelled(narrow ? (Number) (int) value : (Number) value);
        }
    }

    @Override
    public void addBinary(Binary value) {
        if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            exact(new BigDecimal(new BigInteger(bytes(value)), decimal.getScale()));
        } else if (type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT96) {
            ByteBuffer bytes = ByteBuffer.wrap(bytes(value)).order(ByteOrder.LITTLE_ENDIAN);
            instant(
                    Instant.EPOCH.plusNanos(bytes.getLong()).plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS),
                    true);
        } else if (String.valueOf(logical).equals("FLOAT16")) {
            addFloat(Float16.toFloat(
                    value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN).getShort()));
        } else if (format < Encoding.TYPED) {
            sink.text(bytes(value));
        } else if (ParquetTypes.isInterval(type)) {
            ByteBuffer parts = ByteBuffer.wrap(bytes(value)).order(ByteOrder.LITTLE_ENDIAN);
            addDouble(DAYS_OF_A_MONTH * parts.getInt()
                    + parts.getInt()
                    + Integer.toUnsignedLong(parts.getInt()) / perDay);
        } else if (logical instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation) {
            ByteBuffer halves = ByteBuffer.wrap(bytes(value));
            text(new UUID(halves.getLong(), halves.getLong()));
        } else {
            sink.text(logical == null ? TypedRows.legible(bytes(value)) : bytes(value));
        }
    }

    /** Some writers store a duration as a time of day, which may then lie outside the first day. */
    private void time(LocalDateTime time) {
        boolean within = format < Encoding.TYPED || time.toLocalDate().equals(LocalDate.EPOCH);
        text(within ? TIME.format(time) : spelled(time));
    }

    /** As Spark casts it to a string. */
    static String spelled(LocalDateTime time) {
        return time.toLocalDate() + " " + TIME.format(time);
    }

    /** A length that reaches beyond its page fails here, before anything is allocated. */
    private static byte[] bytes(Binary value) {
        ByteBuffer within = value.toByteBuffer();
        byte[] bytes = new byte[within.remaining()];
        within.get(bytes);
        return bytes;
    }

    private void exact(BigDecimal value) {
        if (sink.number(value.doubleValue())) {
            sink.spelled(value);
        }
    }

    private void instant(Instant instant, boolean zoned) {
        LocalDateTime time = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
        text(format != Encoding.LITERAL ? spelled(time) : zoned ? java.sql.Timestamp.from(instant) : time);
    }

    private void text(Object value) {
        sink.text(value.toString().getBytes(StandardCharsets.UTF_8));
    }
}
