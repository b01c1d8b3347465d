package io.schwarz.internal.datasets.table;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a table's columns become a model's features and classes. It is stored with the model.
 *
 * @param format the version of that stored form
 * @param numericLabels whether labels are matched by value, so that 1, +1 and 1.0 are one class
 */
public record Encoding(int format, String label, List<String> classes, boolean numericLabels, List<Feature> columns)
        implements Serializable {
    public static final int FORMAT = 1;

    /** What a column holds. */
    public enum Kind {
        NUMBER,
        TEXT,
        VECTOR
    }

    /** What becomes of a training row that lacks a value. */
    public enum Missing {
        DROP,
        MEAN,
        ERROR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A column, which gives {@code width} features.
     *
     * @param mean what stands for a missing number
     * @param base the index of a vector's first entry, where the file does not say
     */
    public record Feature(String name, Kind kind, double mean, List<String> categories, int width, int base)
            implements Serializable {}

    public long width() {
        return columns.stream().mapToLong(Feature::width).sum();
    }

    /** A name for each feature: a column's, {@code column=value}, or a vector's index. */
    public Stream<String> featureNames() {
        return columns.stream().flatMap(column -> switch (column.kind) {
            case NUMBER -> Stream.of(column.name);
            case TEXT -> column.categories.stream().map(category -> column.name + "=" + category);
            case VECTOR ->
                IntStream.range(column.base, column.base + column.width)
                        .mapToObj(i -> columns.size() == 1 ? Integer.toString(i) : column.name + "[" + i + "]");
        });
    }
}
