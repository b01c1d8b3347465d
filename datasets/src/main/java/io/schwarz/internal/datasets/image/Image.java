package io.schwarz.internal.datasets.image;

import io.schwarz.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** An image in memory: its raw samples pixel by pixel from the top left, little-endian. */
public record Image(ImageLayout layout, byte[] samples) implements ImageSource {
    public static Image blank(ImageLayout layout) {
        return new Image(layout, new byte[Math.toIntExact(layout.bytes())]);
    }

    /** Bands of rows, one below the other. */
    public static Image stacked(ImageLayout layout, List<Image> bands) {
        if (bands.size() == 1) {
            return bands.get(0);
        }
        Image image = blank(layout);
        ByteBuffer target = image.buffer();
        bands.forEach(band -> target.put(band.samples));
        return image;
    }

    ByteBuffer buffer() {
        return ByteBuffer.wrap(samples).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public Image rows(int from, int to) {
        int row = layout.width() * layout.pixelBytes();
        return new Image(layout.withSize(layout.width(), to - from), Arrays.copyOfRange(samples, from * row, to * row));
    }

    public Image columns(int from, int to) {
        Image part = blank(layout.withSize(to - from, layout.height()));
        int pixel = layout.pixelBytes();
        for (int y = 0; y < layout.height(); y++) {
            System.arraycopy(
                    samples,
                    (y * layout.width() + from) * pixel,
                    part.samples,
                    y * (to - from) * pixel,
                    (to - from) * pixel);
        }
        return part;
    }

    /** Reads some pixels of a row in one channel. Integers are scaled so that the full value is 1, and a gap is NaN. */
    public void read(int x, int y, int channel, double[] values, int at, int count) {
        ByteBuffer buffer = buffer();
        SampleType type = layout.type();
        int first = (y * layout.width() + x) * layout.channels() + channel;
        double mark = Objects.requireNonNullElse(layout.noData(), Double.NaN);
        for (int i = 0; i < count; i++) {
            double sample = type.get(buffer, first + i * layout.channels());
            values[at + i] = sample == mark ? Double.NaN : sample / layout.full();
        }
    }

    /** Writes a row of one channel. Integers are rounded and clipped. NaN is a gap, and no other value becomes one. */
    public void write(int y, int channel, double[] values, int from) {
        ByteBuffer buffer = buffer();
        SampleType type = layout.type();
        double mark = Objects.requireNonNullElse(layout.noData(), Double.NaN);
        for (int x = 0; x < layout.width(); x++) {
            double value = values[from + x] * layout.full();
            double whole = value > layout.full() ? layout.full() : value < type.least ? type.least : Math.rint(value);
            double sample = Double.isNaN(value) ? mark : type.isFloat() ? value : whole;
            if (sample == mark && !Double.isNaN(value)) {
                sample = type.isFloat()
                        ? Math.nextUp((float) mark)
                        : mark + (mark == layout.full() || (value < mark && mark > type.least) ? -1 : 1);
            }
            type.put(buffer, (y * layout.width() + x) * layout.channels() + channel, sample);
        }
    }

    /** Takes one channel, which has no gaps, from an image of the same size. */
    public void copyChannel(Image source, int channel) {
        double[] row = new double[layout.width()];
        for (int y = 0; y < layout.height(); y++) {
            source.unmarked().read(0, y, channel, row, 0, row.length);
            unmarked().write(y, channel, row, 0);
        }
    }

    private Image unmarked() {
        return new Image(layout.withNoData(Double.NaN), samples);
    }

    /** Whether any sample is NaN itself. */
    boolean hasNaN() {
        ByteBuffer buffer = buffer();
        return layout.type().isFloat()
                && IntStream.range(0, samples.length / layout.type().bytes)
                        .anyMatch(i -> Double.isNaN(layout.type().get(buffer, i)));
    }

    /** Copies the NaN samples of an image of the same size, whose no-data value is another number. */
    public void copyNaN(Image source) {
        ByteBuffer from = source.buffer();
        ByteBuffer to = buffer();
        for (int i = 0; layout.type().isFloat() && i < samples.length / layout.type().bytes; i++) {
            if (Double.isNaN(source.layout.type().get(from, i))) {
                layout.type().put(to, i, Double.NaN);
            }
        }
    }

    /** The image as it is displayed under an EXIF orientation, from 1 to 8. */
    Image oriented(int orientation) {
        if (orientation < 2 || orientation > 8) {
            return this;
        }
        boolean transposed = orientation >= 5;
        boolean flipX = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
        boolean flipY = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
        Image shown = blank(transposed ? layout.withSize(layout.height(), layout.width()) : layout);
        int pixel = layout.pixelBytes();
        for (int y = 0, at = 0; y < shown.layout.height(); y++) {
            for (int x = 0; x < shown.layout.width(); x++, at += pixel) {
                int column = transposed ? y : x;
                int row = transposed ? x : y;
                int from = (flipY ? layout.height() - 1 - row : row) * layout.width()
                        + (flipX ? layout.width() - 1 - column : column);
                System.arraycopy(samples, from * pixel, shown.samples, at, pixel);
            }
        }
        return shown;
    }

    /** Reverses the bytes of every sample, in place. */
    Image swapped() {
        int bytes = layout.type().bytes;
        for (int first = 0; first < samples.length && bytes > 1; first += bytes) {
            for (int i = first, j = first + bytes - 1; i < j; i++, j--) {
                byte low = samples[i];
                samples[i] = samples[j];
                samples[j] = low;
            }
        }
        return this;
    }

    /**
     * Refuses a sample that is NaN or infinite, unless it is a gap. These are the file's rows from {@code firstRow} on.
     */
    Image requireFinite(Object file, int firstRow) {
        ByteBuffer buffer = buffer();
        for (int i = 0; layout.type().isFloat() && i < samples.length / layout.type().bytes; i++) {
            double value = layout.type().get(buffer, i);
            if (!Double.isFinite(value)
                    && (layout.noData() == null || (Double.isInfinite(value) && value != layout.noData()))) {
                int pixel = i / layout.channels();
                throw new InputException(file + ": the sample in row " + (firstRow + pixel / layout.width())
                        + ", column " + pixel % layout.width() + ", counted from 0, is " + value
                        + ". Fill such samples in first.");
            }
        }
        return this;
    }
}
