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
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Reads the values of a primitive column of Parquet as numbers, or as the text that Spark would cast them to. */
final class ParquetValues extends PrimitiveConverter {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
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
    private final boolean literal;
    private final Sink sink;

    /** A model of format 1, which is {@code literal}, knows an instant by Java's text for it. */
    ParquetValues(PrimitiveType type, boolean literal, Sink sink) {
        this.type = type;
        this.logical = type.getLogicalTypeAnnotation();
        this.literal = literal;
        this.sink = sink;
    }

    static boolean isNumeric(PrimitiveType type) {
        LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
        return logical == null
                ? type.getPrimitiveTypeName().name().matches("INT32|INT64|FLOAT|DOUBLE")
                : logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation
                        || logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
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
        if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            exact(BigDecimal.valueOf(value, decimal.getScale()));
        } else if (logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
            text(LocalDate.ofEpochDay(value));
        } else if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
            instant(Instant.EPOCH.plus(value, ChronoUnit.valueOf(stamp.getUnit().name())), stamp.isAdjustedToUTC());
        } else if (logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
            text(TIME.format(LocalTime.MIDNIGHT.plus(
                    value, ChronoUnit.valueOf(time.getUnit().name()))));
        } else if (value < 0 && isUnsigned()) {
            exact(new BigDecimal(Long.toUnsignedString(value)));
        } else if (sink.number((double) value)) {
            sink.spelled(value);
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
        } else {
            sink.text(bytes(value));
        }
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
        text(!literal ? time.toLocalDate() + " " + TIME.format(time) : zoned ? java.sql.Timestamp.from(instant) : time);
    }

    private void text(Object value) {
        sink.text(value.toString().getBytes(StandardCharsets.UTF_8));
    }
}
