package io.schwarz.internal.datasets.picture;

import io.schwarz.internal.datasets.mesh.Domain;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws a field of whole numbers on triangles, with one colour for each number. */
public final class ClassPicture {
    private static final int SIZE = 640;

    private ClassPicture() {}

    /** Writes a PNG that is transparent outside the triangles. The palette gives each number's 0xRRGGBB. */
    public static void write(Domain domain, double[] field, IntUnaryOperator palette, OutputStream out)
            throws IOException {
        Raster raster = new Raster(domain, field, SIZE, SIZE * 3 / 4, false);
        BufferedImage image = new BufferedImage(raster.width, raster.height, BufferedImage.TYPE_INT_ARGB);
        int[] pixels = Arrays.stream(raster.values)
                .mapToInt(value -> Double.isNaN(value) ? 0 : 0xff000000 | palette.applyAsInt((int) value))
                .toArray();
        image.getRaster().setDataElements(0, 0, raster.width, raster.height, pixels);
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
        }
    }
}
