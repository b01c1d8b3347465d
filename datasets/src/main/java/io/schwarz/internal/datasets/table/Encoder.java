package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.rows.RowBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes the rows of one table, whose columns it finds by name. */
public final class Encoder implements Serializable {
    /** In place of a class: the row has no label, or one that the model does not know. */
    public static final int NO_LABEL = -1;

    public static final int UNKNOWN_LABEL = -2;
    private static final long serialVersionUID = 1;

    private final Encoding encoding;
    private final boolean decimalComma;
    private final int label;
    private final int weight;
    private final String weightName;
    private final int[] positions;
    private final Map<Object, Integer> classes = new HashMap<>();
    private final List<Map<String, Integer>> categories = new ArrayList<>();
    private final boolean dropsIncomplete;
    private final boolean training;

    /** For training, {@code missing} says which rows to drop; for scoring it is null, and all are kept. */
    public Encoder(
            Encoding encoding,
            String file,
            List<String> columns,
            boolean decimalComma,
            int weight,
            Encoding.@Nullable Missing missing) {
        this.encoding = encoding;
        this.decimalComma = decimalComma;
        this.weight = weight;
        weightName = weight < 0 ? "" : columns.get(weight);
        label = Roles.find(columns, encoding.label());
        positions = encoding.columns().stream()
                .mapToInt(column -> Roles.require(file, columns, column.name(), "the model"))
                .toArray();
        for (String name : encoding.classes()) {
            classes.put(encoding.numericLabels() ? (Object) (Cells.number(name, false) + 0.0) : name, classes.size());
        }
        for (Encoding.Feature column : encoding.columns()) {
            Map<String, Integer> indices = new HashMap<>();
            column.categories().forEach(category -> indices.put(category, indices.size()));
            categories.add(indices);
        }
        training = missing != null;
        dropsIncomplete = missing == Encoding.Missing.DROP;
    }

    /** The rows in blocks, made as they are asked for. */
    public Iterator<RowBlock> blocks(Iterator<TableRow> rows) {
        return RowBlock.gather(rows, this::add, (int) encoding.width());
    }

    private void add(TableRow row, RowBlock.Builder block) {
        Object name = label < 0 ? null : row.cells()[label];
        if (training
                && (name == null
                        || (weight >= 0 && row.cells()[weight] == null)
                        || (dropsIncomplete && isIncomplete(row)))) {
            return;
        }
        for (int c = 0, first = 0;
                c < positions.length;
                first += encoding.columns().get(c++).width()) {
            addCell(row, c, first, block);
        }
        Object cell = weight < 0 ? null : row.cells()[weight];
        double rowWeight = cell == null ? 1 : number(row, weightName, cell);
        if (rowWeight < 0) {
            throw row.error(weightName, RowBlock.negativeWeight(rowWeight));
        }
        block.endRow(
                name == null
                        ? NO_LABEL
                        : classes.getOrDefault(
                                encoding.numericLabels()
                                        ? (Object) (Cells.number(name, decimalComma) + 0.0)
                                        : name.toString(),
                                UNKNOWN_LABEL),
                rowWeight);
    }

    private boolean isIncomplete(TableRow row) {
        for (int position : positions) {
            Object cell = row.cells()[position];
            if (cell == null
                    || (cell instanceof TableRow.Sparse vector
                            && Arrays.stream(vector.values()).anyMatch(Double::isNaN))) {
                return true;
            }
        }
        return false;
    }

    /** A missing or unknown category sets no feature, and an index that the model has never seen counts for nothing. */
    private void addCell(TableRow row, int c, int first, RowBlock.Builder block) {
        Encoding.Feature column = encoding.columns().get(c);
        Object cell = row.cells()[positions[c]];
        if (column.kind() == Encoding.Kind.NUMBER) {
            block.add(first, cell == null ? column.mean() : number(row, column.name(), cell));
        } else if (column.kind() == Encoding.Kind.TEXT) {
            Integer index = cell == null ? null : categories.get(c).get(cell.toString());
            if (index != null) {
                block.add(first + index, 1);
            }
        } else if (cell instanceof TableRow.Sparse vector) {
            for (int e = 0; e < vector.indices().length; e++) {
                int index = vector.indices()[e] - (vector.size() < 0 ? column.base() : 0);
                double value = ColumnProfile.finite(row, column.name(), vector.values()[e]);
                if (index < 0) {
                    throw row.error(
                            column.name(),
                            "there is an index 0, but the model was fitted to indices from 1. Add 1 to this file's indices.");
                }
                if (index < column.width() && !Double.isNaN(value)) {
                    block.add(first + index, value);
                }
            }
        } else if (cell != null) {
            throw row.error(column.name(), "the model needs a vector here.");
        }
    }

    private double number(TableRow row, String column, Object cell) {
        double value = Cells.number(cell, decimalComma);
        if (Double.isNaN(value)) {
            throw row.error(
                    column,
                    "'" + cell
                            + "' stands among numbers. Correct it, or leave the cell empty if the value is missing.");
        }
        return ColumnProfile.finite(row, column, value);
    }
}
