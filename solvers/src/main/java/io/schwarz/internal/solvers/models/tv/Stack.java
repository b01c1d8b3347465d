package io.schwarz.internal.solvers.models.tv;

import java.io.Serializable;

/**
 * How an image's rows make up pages, and how those are joined. The variation divides the difference along each axis by the spacing, which is 1 along the finest.
 *
 * @param joined whether the pages are a volume, and not each denoised alone
 * @param x the reciprocal of the spacing along a row, as {@code y} is along a column and {@code z} between pages
 */
public record Stack(int pages, boolean joined, double x, double y, double z) implements Serializable {
    public static Stack slices(int pages) {
        return new Stack(pages, false, 1, 1, 0);
    }

    /** A volume whose voxels have these sides, in any unit. */
    public static Stack volume(int pages, double z, double y, double x) {
        double finest = Math.min(z, Math.min(y, x));
        return new Stack(pages, true, finest / x, finest / y, finest / z);
    }

    double scale(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }
}
