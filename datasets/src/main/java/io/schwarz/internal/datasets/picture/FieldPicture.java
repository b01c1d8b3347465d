package io.schwarz.internal.datasets.picture;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Domain;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A field u on triangles in bands of colour, with a labelled colour bar on its right. */
public final class FieldPicture {
    private static final int MAX_WIDTH = 760;
    private static final int MAX_HEIGHT = 520;
    private static final int MIN_BAR_HEIGHT = 260;
    private static final int BAR_WIDTH = 22;
    private static final int MARGIN = 36;
    private static final double LETTER_UNIT = 1.4;
    private static final int WHITE = 0xffffff;

    private FieldPicture() {}

    /** Writes a PNG of the field, which has one value a node. */
    public static void write(Domain domain, double[] field, OutputStream out) throws IOException {
        ColourScale scale = new ColourScale(field);
        Raster raster = new Raster(domain, field, 2 * MAX_WIDTH, 2 * MAX_HEIGHT, true);
        int barLeft = raster.width / 2 + 2 * MARGIN;
        int barHeight = Math.max(raster.height / 2, MIN_BAR_HEIGHT);
        int letters = Arrays.stream(scale.ticks())
                .mapToInt(tick -> label(tick).length())
                .max()
                .orElse(0);
        int width = barLeft + BAR_WIDTH + (int) (letters * LETTER_UNIT * StrokeFont.ADVANCE) + MARGIN;
        BufferedImage image = new BufferedImage(width, barHeight + 2 * MARGIN, BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = image.createGraphics();
        pen.setColor(Color.WHITE);
        pen.fillRect(0, 0, image.getWidth(), image.getHeight());
        drawField(raster, scale, image, MARGIN + (barHeight - raster.height / 2) / 2);
        drawBar(scale, pen, barLeft, barHeight);
        pen.dispose();
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
        }
    }

    /** Each pixel is the mean of four samples, which smooths the edges. */
    private static void drawField(Raster raster, ColourScale scale, BufferedImage image, int top) {
        int[] row = new int[raster.width / 2];
        for (int j = 0; j < raster.height / 2; j++) {
            for (int i = 0; i < row.length; i++) {
                int redBlue = 0;
                int green = 0;
                for (int sample = 0; sample < 4; sample++) {
                    double value = raster.values[(2 * j + sample / 2) * raster.width + 2 * i + sample % 2];
                    int colour = Double.isNaN(value) ? WHITE : scale.colour(value);
                    redBlue += colour & 0xff00ff;
                    green += colour & 0xff00;
                }
                row[i] = (redBlue >> 2 & 0xff00ff) | (green >> 2 & 0xff00);
            }
            image.getRaster().setDataElements(MARGIN, top + j, row.length, 1, row);
        }
    }

    private static void drawBar(ColourScale scale, Graphics2D pen, int left, int height) {
        double range = scale.high - scale.low;
        for (int j = 0; j < height; j++) {
            pen.setColor(new Color(scale.colour(scale.high - range * (j + 0.5) / height)));
            pen.fillRect(left, MARGIN + j, BAR_WIDTH, 1);
        }
        pen.setColor(Color.DARK_GRAY);
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        pen.setStroke(new BasicStroke(1.5f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        pen.draw(StrokeFont.strokes("u", left + BAR_WIDTH / 2.0 - 4, MARGIN / 2.0, 2));
        int right = left + BAR_WIDTH;
        for (double tick : scale.ticks()) {
            double y = MARGIN + height * (scale.high - tick) / range;
            pen.draw(new Line2D.Double(right, y, right + 4, y));
            pen.draw(StrokeFont.strokes(label(tick), right + 12, y, LETTER_UNIT));
        }
    }

    private static String label(double tick) {
        return Numbers.rounded(tick, 14);
    }
}
