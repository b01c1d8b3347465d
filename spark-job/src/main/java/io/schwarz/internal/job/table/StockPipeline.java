package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.datasets.table.Storage;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.solvers.models.regression.family.Link;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A model as stages of stock Spark. They take the table's own columns and add {@code prediction}; and for classes also {@code
 * rawPrediction}, {@code probability} and {@code predicted_label}.
 */
final class StockPipeline {
    private StockPipeline() {}

    /** Whether MLlib's logistic regression is the whole model. Any other has one margin, to which the last stage applies the link. */
    private static boolean isLogistic(TableModel model) {
        ModelTerms terms = model.encoding().terms();
        return model.outputs() > 1
                || (model.encoding().response() == null
                        && model.family().link().equals(Link.LOGIT)
                        && terms.find(ModelTerms.Role.OFFSET).isEmpty()
                        && terms.find(ModelTerms.Role.EXPOSURE).isEmpty());
    }

    private static List<StockStage> stages(TableModel model, Artifact.Content coefficients) {
        Encoding encoding = model.encoding();
        boolean ready = encoding.columns().size() == 1
                && encoding.columns().get(0).kind() == Encoding.Kind.VECTOR
                && encoding.columns().get(0).storage() != Storage.LIST
                && encoding.columns().get(0).name().equals("features")
                && encoding.width() == encoding.ownWidth();
        if (ready && isLogistic(model)) {
            return classifier(encoding, "features", coefficients);
        }
        StockFeatures features = new StockFeatures(encoding);
        List<StockStage> stages = new ArrayList<>(features.stages());
        if (isLogistic(model)) {
            stages.addAll(classifier(encoding, features.vector(), coefficients));
            stages.add(StockOutput.ofClassifier());
        } else {
            stages.add(new StockStage(
                    "regression.GeneralizedLinearRegressionModel",
                    "glm_schwarz",
                    Map.of("featuresCol", features.vector(), "family", "gaussian", "link", "identity"),
                    coefficients));
            stages.addAll(StockOutput.ofMargin(model.family().link(), encoding.classes()));
        }
        return stages;
    }

    /** The label's own column may be text, or not count from 0, so the stages must not look at it. */
    private static List<StockStage> classifier(Encoding encoding, String features, Artifact.Content coefficients) {
        return List.of(
                new StockStage(
                        "classification.LogisticRegressionModel",
                        "logreg_schwarz",
                        Map.of("featuresCol", features),
                        coefficients),
                new StockStage(
                        "feature.IndexToString",
                        "idxToStr_schwarz",
                        Map.of("inputCol", "prediction", "outputCol", "predicted_label", "labels", encoding.classes()),
                        null));
    }

    static void save(TableModel model, Artifact.Content coefficients, Location folder) throws IOException {
        List<StockStage> stages = stages(model, coefficients);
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
        if (!isLogistic(model)) {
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
}
