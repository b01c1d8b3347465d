package io.schwarz.internal.datasets.picture;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bands of colour between round values, from dark violet through green to yellow after matplotlib's viridis.
 *
 * @param low the value at which the first band begins
 * @param tick the distance between labels; each is several bands
 */
record ColourScale(double low, double high, double tick) {
    private static final int BANDS_PER_TICK = 4;
    private static final int[] ANCHORS = {
        0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
    };

    static ColourScale of(double[] values) {
        double least = Arrays.stream(values).min().orElseThrow();
        double most = Arrays.stream(values).max().orElseThrow();
        if (most - least <= 1e-12 * Math.abs(most) + 1e-290) {
            double margin = Math.abs(most) < 1e-290 ? 1 : 0.1 * Math.abs(most);
            least -= margin;
            most += margin;
        }
        double rough = (most - least) / 8;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double tick = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
        double band = tick / BANDS_PER_TICK;
        return new ColourScale(band * Math.floor(least / band + 1e-3), band * Math.ceil(most / band - 1e-3), tick);
    }

    /** The round values within the scale. */
    double[] ticks() {
        long first = (long) Math.ceil(low / tick - 1e-6);
        long last = (long) Math.floor(high / tick + 1e-6);
        return IntStream.rangeClosed(0, (int) (last - first))
                .mapToDouble(i -> (first + i) * tick)
                .toArray();
    }

    /** The colour of a value as 0xRRGGBB. */
    int colour(double value) {
        int bands = (int) Math.round((high - low) / tick * BANDS_PER_TICK);
        int band = (int) Math.max(0, Math.min(bands - 1, (value - low) / (high - low) * bands + 1e-6));
        double at = (double) band / (bands - 1) * (ANCHORS.length - 1);
        int below = Math.min((int) at, ANCHORS.length - 2);
        int colour = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = ANCHORS[below] >> shift & 0xff;
            int to = ANCHORS[below + 1] >> shift & 0xff;
            colour |= (int) Math.round(from + (at - below) * (to - from)) << shift;
        }
        return colour;
    }
}
