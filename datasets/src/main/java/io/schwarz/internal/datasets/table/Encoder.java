package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.rows.RowBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Encodes the rows of one table, whose columns it finds by name. */
public final class Encoder implements Serializable {
    /** In place of a class: the row has no label, or one that the model does not know. */
    public static final int NO_LABEL = -1;

    public static final int UNKNOWN_LABEL = -2;
    private static final long serialVersionUID = 1;

    private static final int UNSEEN = Integer.MIN_VALUE;

    private final Encoding encoding;
    private final Encoding.Feature[] features;
    private final int columnCount;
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
        features = encoding.columns().toArray(Encoding.Feature[]::new);
        columnCount = columns.size();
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

    /** What the sheets must hold, if they are read for this encoder alone. */
    public Sheet.Wanted wanted() {
        BitSet read = new BitSet();
        BitSet spelled = new BitSet();
        for (int c = 0; c < positions.length; c++) {
            read.set(positions[c]);
            spelled.set(positions[c], encoding.columns().get(c).kind() == Encoding.Kind.TEXT);
        }
        IntStream.of(label, weight).filter(column -> column >= 0).forEach(read::set);
        if (label >= 0) {
            spelled.set(label);
        }
        return new Sheet.Wanted(columnCount, read, spelled, decimalComma);
    }

    /** A sheet's rows as a block, which may be empty. */
    public RowBlock block(Sheet sheet) {
        int width = (int) encoding.width();
        RowBlock.Builder block = new RowBlock.Builder(
                sheet.rows(),
                width,
                (long) sheet.rows() * positions.length + sheet.vectors().indices().length);
        int[] meanings = new int[sheet.texts().length];
        Arrays.fill(meanings, UNSEEN);
        for (int row = 0; row < sheet.rows(); row++) {
            add(sheet, row, meanings, block);
        }
        return block.build(width);
    }

    /** Each text's category or class is looked up once, and kept among the meanings. */
    private void add(Sheet sheet, int row, int[] meanings, RowBlock.Builder block) {
        long name = label < 0 ? Sheet.coded(Sheet.MISSING) : sheet.cell(row, label);
        boolean weighted = weight >= 0 && !Sheet.isMissing(sheet.cell(row, weight));
        if (training
                && (Sheet.isMissing(name)
                        || (weight >= 0 && !weighted)
                        || (dropsIncomplete && isIncomplete(sheet, row)))) {
            return;
        }
        for (int c = 0, first = 0; c < positions.length; first += features[c++].width()) {
            long cell = sheet.cell(row, positions[c]);
            if (Sheet.isNumber(cell) && features[c].kind() == Encoding.Kind.NUMBER) {
                block.add(first, Double.longBitsToDouble(cell));
            } else {
                addCell(sheet, row, c, first, meanings, block);
            }
        }
        double rowWeight = weighted ? number(sheet, row, weightName, sheet.cell(row, weight)) : 1;
        if (rowWeight < 0) {
            throw sheet.error(row, weightName, RowBlock.negativeWeight(rowWeight));
        }
        block.endRow(
                Sheet.isMissing(name)
                        ? NO_LABEL
                        : Sheet.isVector(name) ? UNKNOWN_LABEL : classOf(sheet, Sheet.code(name), meanings),
                rowWeight);
    }

    private int classOf(Sheet sheet, int code, int[] meanings) {
        if (meanings[code] == UNSEEN) {
            meanings[code] = classes.getOrDefault(
                    encoding.numericLabels() ? (Object) (sheet.values()[code] + 0.0) : sheet.texts()[code],
                    UNKNOWN_LABEL);
        }
        return meanings[code];
    }

    private boolean isIncomplete(Sheet sheet, int row) {
        Sheet.Vectors vectors = sheet.vectors();
        boolean missing = false;
        for (int position : positions) {
            long cell = sheet.cell(row, position);
            missing |= Sheet.isMissing(cell);
            if (Sheet.isVector(cell)) {
                for (int e = vectors.start()[~Sheet.code(cell)], end = vectors.start()[~Sheet.code(cell) + 1];
                        e < end;
                        e++) {
                    missing |= Double.isNaN(vectors.values()[e]);
                }
            }
        }
        return missing;
    }

    /** A missing or unknown category sets no feature. */
    private void addCell(Sheet sheet, int row, int c, int first, int[] meanings, RowBlock.Builder block) {
        Encoding.Feature column = features[c];
        long cell = sheet.cell(row, positions[c]);
        int code = Sheet.code(cell);
        if (column.kind() == Encoding.Kind.NUMBER) {
            block.add(first, Sheet.isMissing(cell) ? column.mean() : number(sheet, row, column.name(), cell));
        } else if (column.kind() == Encoding.Kind.TEXT) {
            if (!Sheet.isNumber(cell) && code > 0) {
                meanings[code] = meanings[code] == UNSEEN
                        ? categories.get(c).getOrDefault(sheet.texts()[code], -1)
                        : meanings[code];
                if (meanings[code] >= 0) {
                    block.add(first + meanings[code], 1);
                }
            }
        } else if (Sheet.isVector(cell)) {
            addVector(sheet, row, column, ~code, first, block);
        } else if (!Sheet.isMissing(cell)) {
            throw sheet.error(row, column.name(), "the model needs a vector here.");
        }
    }

    /** An index that the model has never seen counts for nothing. */
    private static void addVector(
            Sheet sheet, int row, Encoding.Feature column, int vector, int first, RowBlock.Builder block) {
        Sheet.Vectors all = sheet.vectors();
        int base = all.sizes()[vector] < 0 ? column.base() : 0;
        for (int e = all.start()[vector], end = all.start()[vector + 1]; e < end; e++) {
            int index = all.indices()[e] - base;
            double value = sheet.finite(row, column.name(), all.values()[e]);
            if (index < 0) {
                throw sheet.error(
                        row,
                        column.name(),
                        "there is an index 0, but the model was fitted to indices from 1. Add 1 to this file's indices.");
            }
            if (index < column.width() && !Double.isNaN(value)) {
                block.add(first + index, value);
            }
        }
    }

    private static double number(Sheet sheet, int row, String column, long cell) {
        double value = sheet.number(cell);
        if (Double.isNaN(value)) {
            throw sheet.error(
                    row,
                    column,
                    "'" + sheet.text(cell)
                            + "' stands among numbers. Correct it, or leave the cell empty if the value is missing.");
        }
        return sheet.finite(row, column, value);
    }
}
