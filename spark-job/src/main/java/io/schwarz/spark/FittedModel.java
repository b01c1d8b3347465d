package io.schwarz.spark;

import io.schwarz.internal.job.frame.FrameModel;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** A model of a raw table, from {@link Schwarz#fit} or {@link Schwarz#load}. It holds the results that the command {@code fit} writes. */
public final class FittedModel {
    private final FrameModel model;

    FittedModel(FrameModel model) {
        this.model = model;
    }

    /**
     * The fields of summary.json, such as {@code status}, {@code deviance} and {@code warnings}. A number that is not known is
     * null. It is empty for a model that was loaded without its run's folder.
     */
    public Map<String, @Nullable Object> summary() {
        return Collections.unmodifiableMap(model.summary());
    }

    /** The rows of coefficients.csv: {@code feature}, and then {@code coefficient} or a column for each class. */
    public Dataset<Row> coefficients() {
        return model.coefficients();
    }

    /** The rows of inference.csv, if standard errors were asked for. A feature that has no estimate has nulls. */
    public Optional<Dataset<Row>> inference() {
        return model.inference();
    }

    /** The rows of effects.csv, if the model has effects and was not loaded without its run's folder. */
    public Optional<Dataset<Row>> effects() {
        return model.effects();
    }

    /**
     * The table's own columns, and then those of the command {@code predict}: {@code prediction}, which is the mean or the likeliest
     * class, and {@code p_CLASS} for each class. It is lazy, so a bad cell fails only the action that reads it.
     *
     * @throws InputException if the table lacks a column of the model, or has one of the predictions
     */
    public Dataset<Row> transform(Dataset<Row> table) {
        return model.transform(table);
    }

    /** Writes a run's folder, which {@link Schwarz#load} and the command {@code predict} read. It replaces no result. */
    public void save(String path) {
        save(path, false);
    }

    /** The same, where {@code overwrite} replaces a result of Schwarz that is in the folder. Other files stay. */
    public void save(String path, boolean overwrite) {
        model.save(path, overwrite);
    }
}
