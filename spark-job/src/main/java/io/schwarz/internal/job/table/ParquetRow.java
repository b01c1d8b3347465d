package io.schwarz.internal.job.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes a Parquet file of one row, as Spark SQL would, but without starting it. */
final class ParquetRow {
    /** A value with its type, in Parquet's words and in Spark's. */
    record Value(Function<String, Type> parquet, Object spark, Consumer<RecordConsumer> writer) {}

    private ParquetRow() {}

    private static Value primitive(
            PrimitiveType.PrimitiveTypeName type,
            @Nullable LogicalTypeAnnotation as,
            String spark,
            Consumer<RecordConsumer> writer) {
        return new Value(name -> Types.optional(type).as(as).named(name), spark, writer);
    }

    static Value of(int value) {
        return primitive(PrimitiveType.PrimitiveTypeName.INT32, null, "integer", out -> out.addInteger(value));
    }

    static Value of(double value) {
        return primitive(PrimitiveType.PrimitiveTypeName.DOUBLE, null, "double", out -> out.addDouble(value));
    }

    static Value of(boolean value) {
        return primitive(PrimitiveType.PrimitiveTypeName.BOOLEAN, null, "boolean", out -> out.addBoolean(value));
    }

    static Value ofByte(int value) {
        return primitive(
                PrimitiveType.PrimitiveTypeName.INT32,
                LogicalTypeAnnotation.intType(8, true),
                "byte",
                out -> out.addInteger(value));
    }

    static Value of(int[] values) {
        return list(of(0), values.length, (out, i) -> out.addInteger(values[i]));
    }

    static Value of(double[] values) {
        return list(of(0.0), values.length, (out, i) -> out.addDouble(values[i]));
    }

    static Value of(List<String> values) {
        return list(
                primitive(
                        PrimitiveType.PrimitiveTypeName.BINARY,
                        LogicalTypeAnnotation.stringType(),
                        "string",
                        out -> {}),
                values.size(),
                (out, i) -> out.addBinary(Binary.fromString(values.get(i))));
    }

    static Value listOf(Value only) {
        return list(only, 1, (out, i) -> only.writer.accept(out));
    }

    private static Value list(Value like, int length, ObjIntConsumer<RecordConsumer> item) {
        return new Value(
                name -> Types.optionalList()
                        .element(like.parquet.apply("element"))
                        .named(name),
                Map.of("type", "array", "elementType", like.spark, "containsNull", true),
                out -> {
                    out.startGroup();
                    if (length > 0) {
                        out.startField("list", 0);
                        for (int i = 0; i < length; i++) {
                            out.startGroup();
                            out.startField("element", 0);
                            item.accept(out, i);
                            out.endField("element", 0);
                            out.endGroup();
                        }
                        out.endField("list", 0);
                    }
                    out.endGroup();
                });
    }

    /** One of MLlib's own types, by its name. */
    static Value linear(String type, List<String> names, Value... fields) {
        return new Value(
                name -> new GroupType(Type.Repetition.OPTIONAL, name, types(names, fields)),
                Map.of(
                        "type",
                        "udt",
                        "class",
                        "org.apache.spark.ml.linalg." + type,
                        "pyClass",
                        "pyspark.ml.linalg." + type,
                        "sqlType",
                        struct(names, fields)),
                out -> {
                    out.startGroup();
                    writeFields(out, names, fields);
                    out.endGroup();
                });
    }

    private static List<Type> types(List<String> names, Value[] fields) {
        return IntStream.range(0, fields.length)
                .mapToObj(k -> fields[k].parquet.apply(names.get(k)))
                .toList();
    }

    private static Object struct(List<String> names, Value[] fields) {
        return Map.of(
                "type",
                "struct",
                "fields",
                IntStream.range(0, fields.length)
                        .mapToObj(k -> Map.of(
                                "name", names.get(k), "type", fields[k].spark, "nullable", true, "metadata", Map.of()))
                        .toList());
    }

    private static void writeFields(RecordConsumer out, List<String> names, Value[] fields) {
        for (int k = 0; k < fields.length; k++) {
            out.startField(names.get(k), k);
            fields[k].writer.accept(out);
            out.endField(names.get(k), k);
        }
    }

    static void write(OutputStream out, List<String> names, Value... fields) throws IOException {
        WriteSupport.WriteContext context = new WriteSupport.WriteContext(
                new MessageType("spark_schema", types(names, fields)),
                Map.of(
                        "org.apache.spark.sql.parquet.row.metadata",
                        StockStage.JSON.writeValueAsString(struct(names, fields))));
        ParquetOutput.write(
                out,
                context,
                false,
                List.<Consumer<RecordConsumer>>of(row -> writeFields(row, names, fields))
                        .iterator());
    }
}
