package io.schwarz.internal.job.table;

import io.schwarz.internal.datasets.table.Encoding;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;

/** A model as stages of stock Spark, which take the table's own columns and add {@code predicted_label}. */
final class StockPipeline {
    private static final String PREFIX = "schwarz_";

    private StockPipeline() {}

    static PipelineModel of(TableModel model) {
        Encoding encoding = model.encoding();
        List<Transformer> stages = new ArrayList<>();
        boolean ready = encoding.columns().size() == 1
                && encoding.columns().get(0).kind() == Encoding.Kind.VECTOR
                && encoding.columns().get(0).name().equals("features");
        if (!ready) {
            stages.addAll(assembly(encoding.columns()));
        }
        // The label's own column may be text, or not count from 0, so the stage must not look at it.
        stages.add(StockModel.of(
                        "logreg_schwarz",
                        model.coefficients(),
                        model.outputs(),
                        encoding.classes().size(),
                        model.outputs() > 1)
                .setFeaturesCol(ready ? "features" : PREFIX + "features"));
        stages.add(new IndexToString()
                .setInputCol("prediction")
                .setOutputCol("predicted_label")
                .setLabels(encoding.classes().toArray(String[]::new)));
        return new PipelineModel("pipeline_schwarz", stages.toArray(Transformer[]::new));
    }

    /** SQL gives every column a plain name and a value, since the other stages stumble over dots and nulls. */
    private static List<Transformer> assembly(List<Encoding.Feature> columns) {
        StringBuilder select = new StringBuilder("SELECT *");
        List<Transformer> stages = new ArrayList<>();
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
                stages.add(new StringIndexerModel(column.categories().toArray(String[]::new))
                        .setHandleInvalid("keep")
                        .setInputCol(plain)
                        .setOutputCol(plain + "_index"));
                stages.add(new OneHotEncoderModel("onehot_" + plain, new int[] {column.width() + 1})
                        .setInputCol(plain + "_index")
                        .setOutputCol(inputs[c]));
            }
        }
        stages.add(0, new SQLTransformer().setStatement(select + " FROM __THIS__"));
        stages.add(new VectorAssembler().setInputCols(inputs).setOutputCol(PREFIX + "features"));
        return stages;
    }
}
