package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.table.CategoryNormaliser;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.FeatureLayout;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.datasets.table.Spline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The stages of stock Spark that turn a table's own columns into the vector of a model's features. */
final class StockFeatures {
    private static final String PREFIX = StockSql.PREFIX;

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
        parts.add(column.kind() == Encoding.Kind.TEXT ? plain + "_vector" : plain);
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
            return switch (column.kind()) {
                case NUMBER, BOOLEAN, DATE -> plain;
                case TEXT ->
                    column.marked()
                            ? assemble(List.of(plain + "_vector", plain + "_missing"), plain + "_factor")
                            : plain + "_vector";
                case VECTOR -> {
                    // Spark's Interaction needs metadata for each entry, and would expand any that the user's metadata
                    // calls nominal.
                    derived.add("coalesce(" + plain + ") AS " + plain + "_bare");
                    yield assemble(List.of(plain + "_bare"), plain + "_factor");
                }
            };
        });
    }

    private String assemble(List<String> inputs, String output) {
        stages.add(new StockStage(
                "feature.VectorAssembler",
                "vecAssembler_" + output,
                Map.of("inputCols", inputs, "outputCol", output),
                null));
        return output;
    }
}
