package io.schwarz.internal.datasets.picture;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Bands of colour between round values, from dark violet through green to yellow after matplotlib's viridis. */
final class ColourScale {
    private static final int BANDS_PER_TICK = 4;
    private static final int[] ANCHORS = {
        0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
    };

    final double low;
    final double high;

    private final double tick;
    private final int[] bands;

    ColourScale(double[] values) {
        double least = Arrays.stream(values).min().orElseThrow();
        double most = Arrays.stream(values).max().orElseThrow();
        if (most - least <= 1e-12 * Math.abs(most) + 1e-290) {
            double margin = Math.abs(most) < 1e-290 ? 1 : 0.1 * Math.abs(most);
            least -= margin;
            most += margin;
        }
        double rough = (most - least) / 8;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        tick = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
        double band = tick / BANDS_PER_TICK;
        low = band * Math.floor(least / band + 1e-3);
        high = band * Math.ceil(most / band - 1e-3);
        bands = new int[(int) Math.round((high - low) / band)];
        Arrays.setAll(bands, i -> blend(i / (bands.length - 1.0) * (ANCHORS.length - 1)));
    }

    private static int blend(double at) {
        int below = Math.min((int) at, ANCHORS.length - 2);
        int colour = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int from = ANCHORS[below] >> shift & 0xff;
            int to = ANCHORS[below + 1] >> shift & 0xff;
            colour |= (int) Math.round(from + (at - below) * (to - from)) << shift;
        }
        return colour;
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
        int band = (int) ((value - low) / (high - low) * bands.length + 1e-6);
        return bands[Math.max(0, Math.min(bands.length - 1, band))];
    }
}
