package io.schwarz.internal.solvers.models.regression.rows;

import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a partition sends back from a pass.
 *
 * @param product X'Wr or the like: a value for each output at each of the features, and then at the intercept; or nothing
 */
public record PartialSum(double[] sums, int[] features, Doubles product) implements Serializable {
    /** The sums, and the product over all features, of all partitions in their order. */
    public record Total(double[] sums, double[] product) {}

    public static PartialSum of(double... sums) {
        return new PartialSum(sums, new int[0], new Doubles(new double[0]));
    }

    /** The sum of some parts, on the features that any of them has. Those with no product count for their sums alone. */
    public static PartialSum sum(List<PartialSum> parts) {
        BitSet present = new BitSet();
        parts.forEach(part -> Arrays.stream(part.features).forEach(present::set));
        int[] features = present.stream().toArray();
        int[] places = new int[present.length()];
        IntStream.range(0, features.length).forEach(place -> places[features[place]] = place);
        int outputs = parts.stream()
                .mapToInt(part -> part.product.values().length / (part.features.length + 1))
                .max()
                .orElse(0);
        List<PartialSum> placed = parts.stream()
                .map(part -> new PartialSum(
                        part.sums,
                        Arrays.stream(part.features).map(j -> places[j]).toArray(),
                        part.product))
                .toList();
        Total total = total(placed, outputs, new double[(features.length + 1) * outputs]);
        return new PartialSum(total.sums, features, new Doubles(total.product));
    }

    /** Adds the parts, and the products to {@code product}. */
    public static Total total(List<PartialSum> parts, int outputs, double[] product) {
        double[] sums = new double[parts.get(0).sums.length];
        for (PartialSum part : parts) {
            DesignMatrix.addScaled(1, part.sums, 0, sums, 0, sums.length);
            double[] values = part.product.values();
            for (int j = 0; j * outputs < values.length; j++) {
                int at = j < part.features.length ? part.features[j] * outputs : product.length - outputs;
                DesignMatrix.addScaled(1, values, j * outputs, product, at, outputs);
            }
        }
        return new Total(sums, product);
    }
}
