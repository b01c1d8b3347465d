package io.schwarz.internal.datasets.table;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes the rows of one table, whose columns it finds by name. */
public final class Encoder implements Serializable {
    /** The response of a row whose label is no class of the model. A row without a label has NaN. */
    public static final int UNKNOWN_CLASS = -1;

    /** The responses that a family accepts. */
    public interface Domain extends Serializable {
        /** What a response must be, such as "at least 0", if this one is not allowed; otherwise null. */
        @Nullable
        String requirement(double response);
    }

    private static final long serialVersionUID = 1;

    private static final int UNSEEN = Integer.MIN_VALUE;

    private final Encoding encoding;
    private final Domain domain;
    private final Encoding.Feature[] features;
    private final boolean decimalComma;
    private final RowExtras extras;
    private final FeatureLayout layout;
    private final CategoryNormaliser labelFolding;
    private final List<CategoryNormaliser> foldings = new ArrayList<>();
    private final int label;

    private final int[] positions;
    private final Map<Object, Integer> classes = new HashMap<>();
    private final List<Map<String, Integer>> categories = new ArrayList<>();
    private final boolean dropsIncomplete;
    private final boolean training;

    /** For scoring, which keeps every row. */
    public Encoder(Encoding encoding, Roles roles, Domain domain) {
        this(encoding, roles, domain, false, null);
    }

    /** For training, where {@code missing} says which rows to drop. */
    public Encoder(
            Encoding encoding, Roles roles, Domain domain, boolean weightsTurned, Encoding.@Nullable Missing missing) {
        Heading heading = roles.heading();
        this.encoding = encoding;
        this.domain = domain;
        this.decimalComma = heading.decimalComma();
        extras = new RowExtras(encoding.terms(), roles, weightsTurned);
        layout = new FeatureLayout(encoding);
        features = encoding.columns().toArray(Encoding.Feature[]::new);
        label = roles.label();
        positions = encoding.columns().stream()
                .mapToInt(column -> heading.require(column.name(), "the model"))
                .toArray();
        labelFolding = encoding.folding(encoding.classes());
        for (String name : encoding.classes()) {
            classes.put(
                    encoding.numericLabels() ? (Object) (Cells.number(name, false) + 0.0) : labelFolding.key(name),
                    classes.size());
        }
        // Labels that are false and true are known in every spelling.
        List<Double> truths = encoding.classes().stream()
                .map(name -> Token.of(name, heading))
                .filter(token -> token.form() == Token.Form.TRUTH)
                .map(Token::usual)
                .distinct()
                .toList();
        if (truths.size() == encoding.classes().size()) {
            truths.forEach(truth -> classes.put(truth, truths.indexOf(truth)));
        }
        for (Encoding.Feature column : encoding.columns()) {
            CategoryNormaliser folding = encoding.folding(column.categories());
            Map<String, Integer> indices = new HashMap<>();
            column.categories().forEach(category -> indices.put(folding.key(category), indices.size()));
            categories.add(indices);
            foldings.add(folding);
        }
        training = missing != null;
        dropsIncomplete = missing == Encoding.Missing.DROP;
    }

    /** How many levels its categories have together. */
    public long levels() {
        return categories.stream().mapToLong(Map::size).sum();
    }

    /** A sheet's rows as a block, which may be empty. */
    public RowBlock block(Sheet sheet) {
        int width = (int) encoding.ownWidth();
        RowBlockBuilder block = new RowBlockBuilder(
                sheet.rows(),
                width,
                sheet.rows()
                                * Arrays.stream(features)
                                        .filter(column -> column.kind() != Encoding.Kind.TEXT)
                                        .count()
                        + sheet.vectors().indices().length);
        int[] meanings = new int[sheet.tokens().length];
        Arrays.fill(meanings, UNSEEN);
        long[] hashes = new long[meanings.length];
        for (int row = 0; row < sheet.rows(); row++) {
            if (!training || (extras.isComplete(sheet, row) && !(dropsIncomplete && isIncomplete(sheet, row)))) {
                extras.addLevels(sheet, row, hashes, block);
                add(sheet, row, meanings, block);
            }
        }
        return layout.expand(block.build(width));
    }

    /** Each text's category or class is looked up once, and kept among the meanings. */
    private void add(Sheet sheet, int row, int[] meanings, RowBlockBuilder block) {

        for (int c = 0, first = 0; c < positions.length; first += features[c++].width()) {
            long cell = sheet.cell(row, positions[c]);
            if (Sheet.isNumber(cell)
                    && (features[c].kind() == Encoding.Kind.NUMBER || features[c].kind() == Encoding.Kind.BOOLEAN)) {
                block.add(first, Double.longBitsToDouble(cell));
            } else {
                addCell(sheet, row, c, first, meanings, block);
            }
        }
        double weight = extras.weight(sheet, row);
        double offset = extras.offset(sheet, row);
        boolean labelled = label >= 0 && !sheet.isMissing(sheet.cell(row, label)) && !Double.isNaN(offset);
        double response = labelled ? response(sheet, row, meanings) : Double.NaN;
        if (extras.hasTrials()) {
            double trials = extras.trials(sheet, row, response);
            block.addTag(Double.doubleToRawLongBits(trials));
            // A row that is scored must keep some weight, though it has no trials.
            weight *= training || trials > 0 ? trials : 1;
            response = training && trials == 0 ? 0 : response / trials;
        }
        block.endRow(response, weight, offset);
    }

    private double response(Sheet sheet, int row, int[] meanings) {
        long cell = sheet.cell(row, label);
        Encoding.Response quantity = encoding.response();
        if (quantity == null) {
            return classOf(sheet, cell, meanings);
        }
        double value = Sheet.isNumber(cell)
                ? Double.longBitsToDouble(cell)
                : number(sheet, row, encoding.label(), sheet.token(cell), Encoding.Kind.BOOLEAN, quantity.turned());
        String requirement = extras.hasTrials() ? null : domain.requirement(value);
        if (requirement != null) {
            throw sheet.error(
                    row,
                    encoding.label(),
                    "the label is " + Numbers.brief(value) + ", but under the family " + quantity.family()
                            + " it must be " + requirement + ". Correct it, or choose another --family.");
        }
        return value;
    }

    private int classOf(Sheet sheet, long cell, int[] meanings) {
        if (Sheet.isVector(cell)) {
            return UNKNOWN_CLASS;
        }
        int code = Sheet.code(cell);
        if (meanings[code] == UNSEEN) {
            Token token = sheet.tokens()[code];
            double value = token.form() == Token.Form.TRUTH
                    ? token.usual()
                    : Cells.number(token.text().strip(), decimalComma) + 0.0;
            meanings[code] =
                    classes.getOrDefault(labelFolding.key(token.text()), classes.getOrDefault(value, UNKNOWN_CLASS));
        }
        return meanings[code];
    }

    private boolean isIncomplete(Sheet sheet, int row) {
        Sheet.Vectors vectors = sheet.vectors();
        boolean missing = false;
        for (int position : positions) {
            long cell = sheet.cell(row, position);
            missing |= sheet.isMissing(cell);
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

    /** An unknown category sets no feature, and a boolean that is neither counts as missing. */
    private void addCell(Sheet sheet, int row, int c, int first, int[] meanings, RowBlockBuilder block) {
        Encoding.Feature column = features[c];
        long cell = sheet.cell(row, positions[c]);
        if (Sheet.isVector(cell) && column.kind() == Encoding.Kind.VECTOR) {
            addVector(sheet, row, column, ~Sheet.code(cell), first, block);
            return;
        }
        Token token = sheet.token(cell);
        if (token.form() == Token.Form.MISSING
                || (column.kind() == Encoding.Kind.BOOLEAN && token.form() == Token.Form.WORD)) {
            if (column.kind() == Encoding.Kind.TEXT) {
                block.addCode(RowBlock.NO_LEVEL);
            } else if (column.mean() != 0) {
                block.add(first, column.mean());
            }
            if (column.marked()) {
                block.add(first + column.width() - 1, 1);
            }
        } else if (column.kind() == Encoding.Kind.TEXT) {
            boolean coded = !Sheet.isNumber(cell) && !Sheet.isVector(cell);
            int category = coded ? meanings[Sheet.code(cell)] : UNSEEN;
            category = category == UNSEEN
                    ? categories.get(c).getOrDefault(foldings.get(c).key(token.text()), -1)
                    : category;
            if (coded) {
                meanings[Sheet.code(cell)] = category;
            }
            block.addCode(category >= 0 ? first + category : RowBlock.NO_LEVEL);
        } else if (column.kind() == Encoding.Kind.VECTOR) {
            throw sheet.error(row, column.name(), "the model needs a vector here.");
        } else {
            block.add(first, number(sheet, row, column.name(), token, column.kind(), column.turned()));
        }
    }

    /** An index that the model has never seen counts for nothing. */
    private static void addVector(
            Sheet sheet, int row, Encoding.Feature column, int vector, int first, RowBlockBuilder block) {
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

    static double number(Sheet sheet, int row, String column, Token token, Encoding.Kind kind, boolean turned) {
        boolean date = kind == Encoding.Kind.DATE;
        if (date
                ? token.form() != Token.Form.DATE
                : !token.isNumeric() && (kind != Encoding.Kind.BOOLEAN || token.form() != Token.Form.TRUTH)) {
            throw sheet.error(
                    row,
                    column,
                    "'" + token.text() + "' stands among " + (date ? "dates" : "numbers")
                            + ". Correct it, or leave the cell empty if the value is missing.");
        }
        return sheet.finite(row, column, token.value(turned));
    }
}
