package io.schwarz.internal.datasets.image;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A subsample of an image, small enough for a page. Pixels are not averaged, so that noise stays visible. */
public record Preview(Image pixels) implements Serializable {
    private static final int SIZE = 560;

    /** The part of a page's preview that comes from a band of rows, which begins at {@code firstRow} of the page. It may reach beyond the page at both ends. */
    public static Preview of(ImageSource band, int firstRow, ImageLayout whole) {
        int step = (Math.max(whole.width(), whole.height()) + SIZE - 1) / SIZE;
        int skipped = firstRow < 0 ? -firstRow : Math.floorMod(-firstRow, step);
        int rows = Math.max(0, Math.min(band.layout().height(), whole.height() - firstRow) - skipped);
        Image small = Image.blank(band.layout().withSize((whole.width() + step - 1) / step, (rows + step - 1) / step));
        int pixel = small.layout().pixelBytes();
        for (int y = 0, at = 0; y < small.layout().height(); y++) {
            byte[] row = band.rows(skipped + y * step, skipped + y * step + 1).samples();
            for (int x = 0; x < small.layout().width(); x++, at += pixel) {
                System.arraycopy(row, x * step * pixel, small.samples(), at, pixel);
            }
        }
        return new Preview(small);
    }

    /** The parts of all bands, from the top. */
    public static Preview stacked(List<Preview> parts) {
        ImageLayout layout = parts.get(0).pixels.layout();
        int height =
                parts.stream().mapToInt(part -> part.pixels.layout().height()).sum();
        return new Preview(Image.stacked(
                layout.withSize(layout.width(), height),
                parts.stream().map(Preview::pixels).toList()));
    }

    private double[] row(int y, int channel) {
        double[] row = new double[pixels.layout().width()];
        pixels.read(0, y, channel, row, 0, row.length);
        return row;
    }

    /** What to show as black and white: 0 and 1, unless the samples lie far outside those or fill little of them. */
    public double[] range() {
        int colours = pixels.layout().colours();
        java.util.DoubleSummaryStatistics all = IntStream.range(
                        0, pixels.layout().height() * colours)
                .mapToObj(line -> row(line / colours, line % colours))
                .flatMapToDouble(Arrays::stream)
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        double span = all.getMax() - all.getMin();
        return !(span > 0) || (all.getMin() > -1 && all.getMax() < 2 && span > 0.2)
                ? new double[] {0, 1}
                : new double[] {all.getMin(), all.getMax()};
    }

    /** Writes an 8-bit PNG of the colours, in which gaps are clear. */
    public void write(double[] range, OutputStream out) throws IOException {
        ImageLayout layout = pixels.layout();
        Image shown = Image.blank(new ImageLayout(
                layout.width(),
                layout.height(),
                layout.noData() == null ? layout.colours() : layout.colours() + 1,
                SampleType.U8));
        for (int line = 0; line < layout.height() * layout.colours(); line++) {
            double[] row = row(line / layout.colours(), line % layout.colours());
            Arrays.setAll(row, x -> (row[x] - range[0]) / (range[1] - range[0]));
            shown.write(line / layout.colours(), line % layout.colours(), row, 0);
            if (layout.noData() != null) {
                Arrays.setAll(row, x -> Double.isNaN(row[x]) ? 0 : 1);
                shown.write(line / layout.colours(), layout.colours(), row, 0);
            }
        }
        Png.write(shown, new byte[0], out);
    }
}
