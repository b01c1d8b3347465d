package io.schwarz.internal.solvers.logistic;

import io.schwarz.internal.solvers.engine.Doubles;
import java.io.Serializable;
import java.util.List;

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
