package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.collect.DoubleList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Makes the records of a Parquet file into the rows of a sheet. A date or a boolean becomes its text. */
final class ParquetCells extends RecordMaterializer<Boolean> {
    private static final List<String> SPARK_VECTOR = List.of("type", "size", "indices", "values");

    private final SheetBuilder sheet;
    private final int[] fields;
    private final boolean[] filled;
    private final GroupConverter root;

    /** The records have the file's fields of these numbers. */
    ParquetCells(String file, FileMetaData footer, int[] fields, SheetBuilder sheet, Sheet.Wanted wanted) {
        Map<String, Storage> storages = ParquetTypes.storages(footer);
        this.sheet = sheet;
        this.fields = fields;
        filled = new boolean[fields.length];
        root = group(
                IntStream.range(0, fields.length)
                        .mapToObj(k -> {
                            Type type = footer.getSchema().getType(fields[k]);
                            ParquetTypes.requireReadable(file, type, footer);
                            return column(file, type, k, wanted.format(type.getName()), storages.get(type.getName()));
                        })
                        .toList(),
                () -> Arrays.fill(filled, false),
                this::endRow);
    }

    @Override
    public Boolean getCurrentRecord() {
        return true;
    }

    @Override
    public GroupConverter getRootConverter() {
        return root;
    }

    private void endRow() {
        for (int k = 0; k < fields.length; k++) {
            if (!filled[k]) {
                sheet.text(fields[k], "");
            }
        }
        sheet.endRow(0);
    }

    private Converter column(String file, Type type, int k, int format, @Nullable Storage storage) {
        int field = fields[k];
        if (type.isPrimitive() && !type.isRepetition(Type.Repetition.REPEATED)) {
            return new ParquetValues(type.asPrimitiveType(), format, storage, new ParquetValues.Sink() {
                @Override
                public boolean number(double value) {
                    filled[k] = true;
                    sheet.number(field, value);
                    return sheet.spells(field, value);
                }

                @Override
                public void spelled(Number value) {
                    sheet.number(field, value);
                }

                @Override
                public void text(byte[] bytes) {
                    filled[k] = true;
                    sheet.text(field, bytes, 0, bytes.length);
                }
            });
        }
        DoubleList values = new DoubleList();
        if (isList(type)) {
            return list(type.asGroupType(), values, () -> addVector(k, values.size(), null, values));
        }
        if (type.isPrimitive()
                || !type.asGroupType().getFields().stream()
                        .map(Type::getName)
                        .toList()
                        .equals(SPARK_VECTOR)) {
            throw new InputException(file + ", column '" + type.getName()
                    + "': it is nested, and no list of numbers. Flatten it, or leave it out with --ignore.");
        }
        GroupType vector = type.asGroupType();
        DoubleList head = new DoubleList();
        DoubleList indices = new DoubleList();
        // The type 1 is dense, and has no size.
        return group(
                List.of(
                        numbers(vector.getType(0), head),
                        numbers(vector.getType(1), head),
                        list(vector.getType(2).asGroupType(), indices, () -> {}),
                        list(vector.getType(3).asGroupType(), values, () -> {})),
                () -> head.truncate(0),
                () -> addVector(
                        k,
                        head.get(0) == 1 ? values.size() : (int) head.get(1),
                        head.get(0) == 1 ? null : indices,
                        values));
    }

    private void addVector(int k, int size, @Nullable DoubleList indices, DoubleList values) {
        for (int e = 0; e < values.size(); e++) {
            if (values.get(e) != 0) {
                sheet.entry(indices == null ? e : (int) indices.get(e), values.get(e));
            }
        }
        sheet.vector(fields[k], size);
        filled[k] = true;
    }

    static boolean isList(Type type) {
        if (!(type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation)) {
            return false;
        }
        Type item = type.asGroupType().getType(0);
        Type element = item.isPrimitive() || item.asGroupType().getFieldCount() > 1
                ? item
                : item.asGroupType().getType(0);
        return element.isPrimitive() && ParquetValues.isNumeric(element.asPrimitiveType());
    }

    /** A null among the numbers becomes NaN. Old writers have no group around each. */
    private static Converter list(GroupType type, DoubleList target, Runnable end) {
        Type item = type.getType(0);
        int[] before = new int[1];
        Converter items = item.isPrimitive()
                ? numbers(item, target)
                : group(
                        List.of(numbers(item.asGroupType().getType(0), target)),
                        () -> before[0] = target.size(),
                        () -> {
                            if (target.size() == before[0]) {
                                target.add(Double.NaN);
                            }
                        });
        return group(List.of(items), () -> target.truncate(0), end);
    }

    private static Converter numbers(Type type, DoubleList target) {
        return new ParquetValues(type.asPrimitiveType(), Encoding.FORMAT, null, value -> {
            target.add(value);
            return false;
        });
    }

    private static GroupConverter group(List<Converter> members, Runnable start, Runnable end) {
        return new GroupConverter() {
            @Override
            public Converter getConverter(int member) {
                return members.get(member);
            }

            @Override
            public void start() {
                start.run();
            }

            @Override
            public void end() {
                end.run();
            }
        };
    }
}
