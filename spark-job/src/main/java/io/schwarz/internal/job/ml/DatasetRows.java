package io.schwarz.internal.job.ml;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/**
 * Reads the label, weight, offset and features of a Dataset into blocks. The name of a column that is not there is empty.
 *
 * @param family that of a label which is a quantity, or null if it numbers classes
 */
record DatasetRows(
        String label,
        String features,
        String weight,
        String offset,
        @Nullable Family family,
        int width) implements Serializable {
    static DatasetRows of(
            Dataset<?> data, String label, String features, String weight, String offset, @Nullable Family family) {
        List<Row> first = data.select(features).takeAsList(1);
        if (first.isEmpty()) {
            throw new InputException("The dataset has no rows.");
        }
        return new DatasetRows(
                label,
                features,
                weight,
                offset,
                family,
                first.get(0).isNullAt(0) ? 0 : first.get(0).<Vector>getAs(0).size());
    }

    /** The column that an optional Param names. */
    static String named(Params params, Param<String> column) {
        return params.isDefined(column) ? params.getOrDefault(column) : "";
    }

    JavaRDD<RowBlock> blocks(Dataset<?> data, DroppedLevels dropped) {
        return data.select(
                        functions.col(label).cast("double"),
                        weight.isEmpty()
                                ? functions.lit(1.0)
                                : functions.col(weight).cast("double"),
                        offset.isEmpty()
                                ? functions.lit(0.0)
                                : functions.col(offset).cast("double"),
                        functions.col(features))
                .javaRDD()
                .mapPartitions(rows -> RowBlock.gather(rows, (row, block) -> add(row, dropped, block), width));
    }

    /** Least squares takes the offset from the label, since MLlib scales its penalty by the deviation of that difference. */
    private void add(Row row, DroppedLevels dropped, RowBlockBuilder block) {
        double y = response(row);
        double w = number(row, 1, weight);
        if (w < 0) {
            throw error(weight, RowBlock.negativeWeight(w));
        }
        double shift = number(row, 2, offset);
        if (row.isNullAt(3) || row.<Vector>getAs(3).size() != width) {
            throw error(features, "a vector is missing, or does not have " + width + " entries as the first has.");
        }
        Vector vector = dropped.recoded(row.getAs(3));
        double[] values = vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
        for (int e = 0; e < values.length; e++) {
            block.add(vector instanceof SparseVector sparse ? sparse.indices()[e] : e, checked(values[e], features));
        }
        block.endRow(family instanceof Gaussian ? y - shift : y, w, family instanceof Gaussian ? 0 : shift);
    }

    private double response(Row row) {
        double y = number(row, 0, label);
        String requirement =
                family != null ? family.requirement(y) : y < 0 || y != (int) y ? "whole numbers from 0" : null;
        if (requirement != null) {
            throw error(
                    label,
                    "a label is " + Numbers.brief(y) + ", but labels must be " + requirement
                            + (family == null
                                    ? ". Index them with StringIndexer."
                                    : ". Correct it, or choose another family."));
        }
        return y;
    }

    private static double number(Row row, int index, String column) {
        return checked(row.isNullAt(index) ? Double.NaN : row.getDouble(index), column);
    }

    private static double checked(double value, String column) {
        if (!Double.isFinite(value)) {
            throw error(
                    column,
                    Double.isNaN(value) ? "a value is missing. Fill it in, or drop the row." : RowBlock.INFINITE_VALUE);
        }
        return value;
    }

    static InputException error(String column, String message) {
        return new InputException("Column '" + column + "': " + message);
    }
}
