package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.CategoryNormaliser;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.Storage;
import io.schwarz.internal.job.files.Artifact;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A model as stages of stock Spark, which take the table's own columns and add {@code prediction}, and for classes {@code predicted_label}. */
final class StockPipeline {
    private static final String PREFIX = StockSql.PREFIX;

    private StockPipeline() {}

    static void save(TableModel model, Artifact.Content coefficients, Location folder) throws IOException {
        Encoding encoding = model.encoding();
        List<StockStage> stages = new ArrayList<>();
        boolean ready = encoding.columns().size() == 1
                && encoding.columns().get(0).kind() == Encoding.Kind.VECTOR
                && encoding.columns().get(0).storage() != Storage.LIST
                && encoding.columns().get(0).name().equals("features");
        if (!ready) {
            stages.addAll(assembly(encoding));
        }
        String features = ready ? "features" : PREFIX + "features";
        if (encoding.response() != null) {
            // Only the link matters to a prediction, and stock Spark's Gaussian family takes every link of a quantity.
            stages.add(new StockStage(
                    "regression.GeneralizedLinearRegressionModel",
                    "glm_schwarz",
                    Map.of(
                            "featuresCol",
                            features,
                            "family",
                            "gaussian",
                            "link",
                            model.family().link().toString()),
                    coefficients));
        } else {
            // The label's own column may be text, or not count from 0, so the stage must not look at it.
            stages.add(new StockStage(
                    "classification.LogisticRegressionModel",
                    "logreg_schwarz",
                    Map.of("featuresCol", features),
                    coefficients));
            stages.add(new StockStage(
                    "feature.IndexToString",
                    "idxToStr_schwarz",
                    Map.of("inputCol", "prediction", "outputCol", "predicted_label", "labels", encoding.classes()),
                    null));
        }
        new StockStage(
                        "PipelineModel",
                        "pipeline_schwarz",
                        Map.of("stageUids", stages.stream().map(StockStage::uid).toList()),
                        null)
                .save(folder);
        String numbered = "%0" + Integer.toString(stages.size()).length() + "d_%s";
        for (int k = 0; k < stages.size(); k++) {
            stages.get(k)
                    .save(folder.child("stages")
                            .child(String.format(
                                    Locale.ROOT, numbered, k, stages.get(k).uid())));
        }
    }

    /** MLlib's binomial model reads its coefficients as one row of a transposed matrix. */
    static void writeCoefficients(TableModel model, OutputStream out) throws IOException {
        double[] b = model.coefficients();
        int outputs = model.outputs();
        int width = b.length / outputs - 1;
        double[] byRow = new double[width * outputs];
        Arrays.setAll(byRow, i -> b[i % width * outputs + i / width]);
        if (model.encoding().response() != null) {
            ParquetRow.write(out, List.of("intercept", "coefficients"), ParquetRow.of(b[width]), vector(byRow));
            return;
        }
        ParquetRow.Value none = ParquetRow.of(new int[0]);
        ParquetRow.write(
                out,
                List.of("numClasses", "numFeatures", "interceptVector", "coefficientMatrix", "isMultinomial"),
                ParquetRow.of(model.encoding().classes().size()),
                ParquetRow.of(width),
                vector(Arrays.copyOfRange(b, byRow.length, b.length)),
                ParquetRow.linear(
                        "MatrixUDT",
                        List.of("type", "numRows", "numCols", "colPtrs", "rowIndices", "values", "isTransposed"),
                        ParquetRow.ofByte(1),
                        ParquetRow.of(outputs),
                        ParquetRow.of(width),
                        none,
                        none,
                        ParquetRow.of(byRow),
                        ParquetRow.of(true)),
                ParquetRow.of(outputs > 1));
    }

    /** The type 1 is dense. */
    private static ParquetRow.Value vector(double[] values) {
        return ParquetRow.linear(
                "VectorUDT",
                List.of("type", "size", "indices", "values"),
                ParquetRow.ofByte(1),
                ParquetRow.of(values.length),
                ParquetRow.of(new int[0]),
                ParquetRow.of(values));
    }

    /** SQL gives every column a plain name and a value, since the other stages stumble over dots and nulls. */
    private static List<StockStage> assembly(Encoding encoding) {
        List<StockStage> stages = new ArrayList<>();
        List<String> inputs = new ArrayList<>();
        for (int c = 0; c < encoding.columns().size(); c++) {
            Encoding.Feature column = encoding.columns().get(c);
            String plain = PREFIX + c;
            inputs.add(column.kind() == Encoding.Kind.TEXT ? plain + "_vector" : plain);
            if (column.marked()) {
                inputs.add(plain + "_missing");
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
        stages.add(
                0,
                new StockStage(
                        "feature.SQLTransformer", "sql_schwarz", Map.of("statement", StockSql.of(encoding)), null));
        stages.add(new StockStage(
                "feature.VectorAssembler",
                "vecAssembler_schwarz",
                Map.of("inputCols", inputs, "outputCol", PREFIX + "features"),
                null));
        return stages;
    }
}
