package io.schwarz.internal.solvers.models.regression;

import io.schwarz.internal.solvers.runtime.Doubles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a partition sends back from a pass.
 *
 * @param image a value for each output at each of the features, and then at the intercept; or nothing
 */
record Tally(double[] sums, int[] features, Doubles image) implements Serializable {
    /** The sums, and the image over all features, of all partitions in their order. */
    record Total(double[] sums, double[] image) {}

    static Tally of(double... sums) {
        return new Tally(sums, new int[0], new Doubles(new double[0]));
    }

    /** The sum of some tallies, on the features that any of them has. Those with no image count for their sums alone. */
    static Tally sum(List<Tally> tallies) {
        BitSet present = new BitSet();
        tallies.forEach(tally -> Arrays.stream(tally.features).forEach(present::set));
        int[] features = present.stream().toArray();
        int[] places = new int[present.length()];
        IntStream.range(0, features.length).forEach(place -> places[features[place]] = place);
        int outputs = tallies.stream()
                .mapToInt(tally -> tally.image.values().length / (tally.features.length + 1))
                .max()
                .orElse(0);
        List<Tally> placed = tallies.stream()
                .map(tally -> new Tally(
                        tally.sums,
                        Arrays.stream(tally.features).map(j -> places[j]).toArray(),
                        tally.image))
                .toList();
        Total total = total(placed, outputs, new double[(features.length + 1) * outputs]);
        return new Tally(total.sums, features, new Doubles(total.image));
    }

    /** Adds the tallies, and the images to {@code image}. */
    static Total total(List<Tally> tallies, int outputs, double[] image) {
        double[] sums = new double[tallies.get(0).sums.length];
        for (Tally tally : tallies) {
            Products.addScaled(1, tally.sums, 0, sums, 0, sums.length);
            double[] values = tally.image.values();
            for (int j = 0; j * outputs < values.length; j++) {
                int at = j < tally.features.length ? tally.features[j] * outputs : image.length - outputs;
                Products.addScaled(1, values, j * outputs, image, at, outputs);
            }
        }
        return new Total(sums, image);
    }
}
