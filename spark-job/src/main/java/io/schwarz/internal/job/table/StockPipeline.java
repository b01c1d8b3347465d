package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Encoding;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A model as stages of stock Spark, which take the table's own columns and add {@code predicted_label}. */
final class StockPipeline {
    private static final String PREFIX = "schwarz_";

    private StockPipeline() {}

    static void save(TableModel model, Location folder) throws IOException {
        Encoding encoding = model.encoding();
        List<StockStage> stages = new ArrayList<>();
        boolean ready = encoding.columns().size() == 1
                && encoding.columns().get(0).kind() == Encoding.Kind.VECTOR
                && encoding.columns().get(0).name().equals("features");
        if (!ready) {
            stages.addAll(assembly(encoding.columns()));
        }
        // The label's own column may be text, or not count from 0, so the stage must not look at it.
        stages.add(new StockStage(
                "classification.LogisticRegressionModel",
                "logreg_schwarz",
                Map.of("featuresCol", ready ? "features" : PREFIX + "features"),
                out -> writeCoefficients(model, out)));
        stages.add(new StockStage(
                "feature.IndexToString",
                "idxToStr_schwarz",
                Map.of("inputCol", "prediction", "outputCol", "predicted_label", "labels", encoding.classes()),
                null));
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

    /** The type 1 is dense. MLlib's binomial model reads its coefficients as one row of a transposed matrix. */
    private static void writeCoefficients(TableModel model, OutputStream out) throws IOException {
        double[] b = model.coefficients();
        int outputs = model.outputs();
        int width = b.length / outputs - 1;
        double[] byRow = new double[width * outputs];
        Arrays.setAll(byRow, i -> b[i % width * outputs + i / width]);
        ParquetRow.Value none = ParquetRow.of(new int[0]);
        ParquetRow.write(
                out,
                List.of("numClasses", "numFeatures", "interceptVector", "coefficientMatrix", "isMultinomial"),
                ParquetRow.of(model.encoding().classes().size()),
                ParquetRow.of(width),
                ParquetRow.linear(
                        "VectorUDT",
                        List.of("type", "size", "indices", "values"),
                        ParquetRow.ofByte(1),
                        ParquetRow.of(outputs),
                        none,
                        ParquetRow.of(Arrays.copyOfRange(b, byRow.length, b.length))),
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

    /** SQL gives every column a plain name and a value, since the other stages stumble over dots and nulls. */
    private static List<StockStage> assembly(List<Encoding.Feature> columns) {
        StringBuilder select = new StringBuilder("SELECT *");
        List<StockStage> stages = new ArrayList<>();
        String[] inputs = new String[columns.size()];
        for (int c = 0; c < inputs.length; c++) {
            Encoding.Feature column = columns.get(c);
            String quoted = "`" + column.name().replace("`", "``") + "`";
            String plain = PREFIX + c;
            select.append(", ")
                    .append(
                            switch (column.kind()) {
                                case NUMBER ->
                                    "nanvl(coalesce(try_cast(" + quoted + " AS DOUBLE), double('NaN')), "
                                            + column.mean() + "D)";
                                case TEXT -> "trim(cast(" + quoted + " AS STRING))";
                                case VECTOR -> quoted;
                            })
                    .append(" AS ")
                    .append(plain);
            inputs[c] = plain;
            if (column.kind() == Encoding.Kind.TEXT) {
                // The indexer numbers an unknown text last, and the encoder drops the last.
                inputs[c] = plain + "_vector";
                stages.add(new StockStage(
                        "feature.StringIndexerModel",
                        "strIdx_" + plain,
                        Map.of("handleInvalid", "keep", "inputCol", plain, "outputCol", plain + "_index"),
                        out -> ParquetRow.write(
                                out, List.of("labelsArray"), ParquetRow.listOf(ParquetRow.of(column.categories())))));
                stages.add(new StockStage(
                        "feature.OneHotEncoderModel",
                        "onehot_" + plain,
                        Map.of("inputCol", plain + "_index", "outputCol", inputs[c]),
                        out -> ParquetRow.write(
                                out, List.of("categorySizes"), ParquetRow.of(new int[] {column.width() + 1}))));
            }
        }
        stages.add(
                0,
                new StockStage(
                        "feature.SQLTransformer", "sql_schwarz", Map.of("statement", select + " FROM __THIS__"), null));
        stages.add(new StockStage(
                "feature.VectorAssembler",
                "vecAssembler_schwarz",
                Map.of("inputCols", List.of(inputs), "outputCol", PREFIX + "features"),
                null));
        return stages;
    }
}
