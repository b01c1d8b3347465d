package io.schwarz.internal.job.ml;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** Reads the label, weight and features of a Dataset into blocks. */
record DatasetRows(String label, String weight, String features, int width) implements Serializable {
    /** The weight's name is empty if there is none. */
    static DatasetRows of(Dataset<?> data, String label, String weight, String features) {
        List<Row> first = data.select(features).takeAsList(1);
        if (first.isEmpty()) {
            throw new InputException("The dataset has no rows.");
        }
        return new DatasetRows(
                label,
                weight,
                features,
                first.get(0).isNullAt(0) ? 0 : first.get(0).<Vector>getAs(0).size());
    }

    JavaRDD<RowBlock> blocks(Dataset<?> data) {
        return data.select(
                        functions.col(label).cast("double"),
                        weight.isEmpty()
                                ? functions.lit(1.0)
                                : functions.col(weight).cast("double"),
                        functions.col(features))
                .javaRDD()
                .mapPartitions(rows -> RowBlock.gather(rows, this::add, width));
    }

    private void add(Row row, RowBlockBuilder block) {
        double y = number(row, 0, label);
        if (y < 0 || y != (int) y) {
            throw error(
                    label,
                    "a label is " + Numbers.brief(y)
                            + ", but labels must be whole numbers from 0. Index them with StringIndexer.");
        }
        double w = number(row, 1, weight);
        if (w < 0) {
            throw error(weight, RowBlock.negativeWeight(w));
        }
        if (row.isNullAt(2) || row.<Vector>getAs(2).size() != width) {
            throw error(features, "a vector is missing, or does not have " + width + " entries as the first has.");
        }
        Vector vector = row.getAs(2);
        double[] values = vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
        for (int e = 0; e < values.length; e++) {
            block.add(vector instanceof SparseVector sparse ? sparse.indices()[e] : e, checked(values[e], features));
        }
        block.endRow(y, w, 0);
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
