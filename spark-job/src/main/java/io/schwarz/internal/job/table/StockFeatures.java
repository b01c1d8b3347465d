package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.table.CategoryNormaliser;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.FeatureLayout;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.datasets.table.Spline;
import io.schwarz.internal.datasets.table.Storage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The stages of stock Spark that turn a table's own columns into the vector of a model's features. */
final class StockFeatures {
    private static final String PREFIX = StockSql.PREFIX;

    /** Spark 3.5 can make a vector only from a column for each entry. Beyond so many, such a query takes too long to plan. */
    private static final int MOST_ENTRIES = 2048;

    private final Encoding encoding;
    private final FeatureLayout layout;
    private final List<StockStage> stages = new ArrayList<>();

    /** The columns that make up the vector, in its order. */
    private final List<String> parts = new ArrayList<>();

    /** What the query computes from the columns that it has read. */
    private final List<String> derived = new ArrayList<>();

    /** By a column's position, the name of what it brings to an interaction. */
    private final Map<Integer, String> factors = new HashMap<>();

    private final String vector;

    /** SQL comes first, and gives every column a plain name and a value, since the other stages stumble over dots and nulls. */
    StockFeatures(Encoding encoding) {
        this.encoding = encoding;
        layout = new FeatureLayout(encoding);
        IntStream.range(0, encoding.columns().size()).forEach(this::addColumn);
        encoding.terms().splines().forEach(this::addSpline);
        for (ModelTerms.Interaction pair : encoding.terms().interactions()) {
            String name = PREFIX + "product_" + parts.size();
            List<String> both = List.of(factor(pair.left()), factor(pair.right()));
            stages.add(new StockStage(
                    "feature.Interaction", "interaction_" + name, Map.of("inputCols", both, "outputCol", name), null));
            parts.add(name);
        }
        String query = StockSql.of(encoding);
        stages.add(
                0,
                StockStage.query(
                        "sql_schwarz",
                        derived.isEmpty()
                                ? query
                                : "SELECT *, " + String.join(", ", derived) + " FROM (" + query + ")"));
        boolean whole = parts.size() == 1 && encoding.columns().get(0).kind() == Encoding.Kind.VECTOR;
        vector = whole ? parts.get(0) : assemble(parts, PREFIX + "features");
    }

    List<StockStage> stages() {
        return stages;
    }

    /** The name of the column that they leave the features in. */
    String vector() {
        return vector;
    }

    private void addColumn(int position) {
        Encoding.Feature column = encoding.columns().get(position);
        String plain = PREFIX + position;
        parts.add(holder(position));
        if (column.storage() == Storage.LIST) {
            addArray(plain, column.width());
        }
        if (column.marked()) {
            parts.add(plain + "_missing");
        }
        if (column.kind() == Encoding.Kind.TEXT) {
            // The indexer numbers an unknown text last, and the encoder drops the last.
            CategoryNormaliser folding = encoding.folding(column.categories());
            stages.add(new StockStage(
                    "feature.StringIndexerModel",
                    "strIdx_" + plain,
                    Map.of("handleInvalid", "keep", "inputCol", plain, "outputCol", plain + "_index"),
                    out -> ParquetRow.write(
                            out,
                            List.of("labelsArray"),
                            ParquetRow.listOf(ParquetRow.of(column.categories().stream()
                                    .map(folding::key)
                                    .toList())))));
            stages.add(new StockStage(
                    "feature.OneHotEncoderModel",
                    "onehot_" + plain,
                    Map.of("inputCol", plain + "_index", "outputCol", plain + "_vector"),
                    out -> ParquetRow.write(out, List.of("categorySizes"), ParquetRow.of(new int[] {
                        column.categories().size() + 1
                    }))));
        }
    }

    /** The name of the number or the vector that holds a column's features, but for its mark. */
    private String holder(int position) {
        Encoding.Feature column = encoding.columns().get(position);
        return PREFIX
                + position
                + (column.kind() == Encoding.Kind.TEXT || column.storage() == Storage.LIST ? "_vector" : "");
    }

    private void addArray(String plain, int width) {
        if (width > MOST_ENTRIES) {
            derived.add(StockSql.vector(plain) + " AS " + plain + "_vector");
            return;
        }
        List<String> entries = new ArrayList<>();
        for (int k = 1; k <= width; k++) {
            entries.add(plain + "_" + k);
            derived.add(StockSql.entry("try_element_at(" + plain + ", " + k + ")") + " AS " + plain + "_" + k);
        }
        assemble(entries, plain + "_vector");
    }

    private void addSpline(Spline spline) {
        String plain = PREFIX + layout.find(spline.column());
        for (int k = 0; k < spline.width(); k++) {
            String name = PREFIX + "spline_" + parts.size();
            derived.add(StockSql.spline(spline, k, plain) + " AS " + name);
            parts.add(name);
        }
    }

    /** The same features as {@link FeatureLayout#factor}. */
    private String factor(String name) {
        return factors.computeIfAbsent(layout.find(name), position -> {
            Encoding.Feature column = encoding.columns().get(position);
            String plain = PREFIX + position;
            String own = holder(position);
            if (column.kind() == Encoding.Kind.VECTOR && column.storage() != Storage.LIST) {
                // Spark's Interaction would expand any entry that the user's metadata calls nominal, so that is
                // dropped.
                derived.add("coalesce(" + plain + ") AS " + plain + "_bare");
                own = plain + "_bare";
            }
            // It also needs metadata for each entry of a vector, which the assembler makes.
            return switch (column.kind()) {
                case NUMBER, BOOLEAN, DATE -> own;
                case TEXT -> column.marked() ? assemble(List.of(own, plain + "_missing"), plain + "_factor") : own;
                case VECTOR -> assemble(List.of(own), plain + "_factor");
            };
        });
    }

    private String assemble(List<String> inputs, String output) {
        stages.add(StockStage.assembler(inputs, output, "error"));
        return output;
    }
}
