package io.schwarz.internal.datasets.image;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Memory;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * An image's size and sample type. With two or four channels, the last is alpha.
 *
 * @param full the full-scale value: the sample that stands for 1
 * @param noData the sample that marks a gap, which is a pixel without data. It may be NaN, and is null if there are no
 *     gaps.
 */
public record ImageLayout(
        int width,
        int height,
        int channels,
        SampleType type,
        int full,
        @Nullable Double noData) implements Serializable {
    public ImageLayout(int width, int height, int channels, SampleType type, int full) {
        this(width, height, channels, type, full, null);
    }

    public ImageLayout(int width, int height, int channels, SampleType type) {
        this(width, height, channels, type, type.full);
    }

    public boolean alpha() {
        return channels % 2 == 0;
    }

    public int colours() {
        return alpha() ? channels - 1 : channels;
    }

    public ImageLayout withSize(int otherWidth, int otherHeight) {
        return new ImageLayout(otherWidth, otherHeight, channels, type, full, noData);
    }

    /** The layout with another sample type. The no-data value then becomes NaN for floats, and 0 for integers. */
    ImageLayout with(SampleType other) {
        return new ImageLayout(
                width,
                height,
                channels,
                other,
                other.full,
                other == type || noData == null ? noData : Double.valueOf(other.isFloat() ? Double.NaN : 0));
    }

    ImageLayout withNoData(double mark) {
        return new ImageLayout(width, height, channels, type, full, mark);
    }

    int pixelBytes() {
        return channels * type.bytes;
    }

    public long bytes() {
        return (long) width * height * pixelBytes();
    }

    /** Refuses a size that a header claims, before anything is allocated for it. */
    static void requireMemory(Object file, long width, long height, int pixelBytes) {
        if (width < 1 || height < 1) {
            throw new InputException(file + " has no pixels.");
        }
        double bytes = (double) width * height * pixelBytes;
        if (bytes > 2e9) {
            throw new InputException(file + ": " + width + " by " + height
                    + " pixels are more than 2 GB, the limit for this format. Save the image as .npy.");
        }
        Memory.require(file + ": an image of " + width + " by " + height + " pixels", 3 * bytes);
    }
}
