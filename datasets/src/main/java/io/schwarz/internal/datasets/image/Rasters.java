package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferUShort;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Iterator;
import java.util.stream.IntStream;
import javax.imageio.IIOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Raw samples to and from ImageIO. */
final class Rasters {
    /** A decoder's work on its file. */
    interface Decoder<T> {
        T decode(ImageReader reader) throws IOException;
    }

    private Rasters() {}

    /** Runs a decoder on a file's bytes. Whatever it throws is the file's fault. */
    static <T> T decode(Location file, byte[] bytes, ImageReader reader, int pixelBytes, Decoder<T> decoder) {
        try (ImageInputStream in = new ByteArrayImageInputStream(bytes)) {
            reader.setInput(in, false, true);
            ImageLayout.requireMemory(file, reader.getWidth(0), reader.getHeight(0), pixelBytes);
            return decoder.decode(reader);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw damaged(file, e);
        } finally {
            reader.dispose();
        }
    }

    static InputException damaged(Location file, Exception failure) {
        String reason = failure instanceof IIOException && failure.getMessage() != null
                ? " (" + Location.reason((IOException) failure) + ")"
                : "";
        return new InputException(file + ": the image is cut off, damaged or of an unsupported kind" + reason
                + ". Copy or export it again.");
    }

    /** The JDK's own reader, whatever plug-ins the caller has. */
    static ImageReader reader(String format) {
        for (Iterator<ImageReader> readers = ImageIO.getImageReadersByFormatName(format); ; ) {
            ImageReader reader = readers.next();
            if (reader.getClass().getModule().isNamed()) {
                return reader;
            }
        }
    }

    /**
     * The first {@code channels} bands of a raster. Integers of {@code bits} bits are scaled to their type's full
     * range.
     */
    static Image samples(Raster raster, int channels, SampleType type, int bits) {
        Image image = Image.blank(new ImageLayout(raster.getWidth(), raster.getHeight(), channels, type));
        double scale = type.isFloat() || bits == 8 * type.bytes ? 1.0 / type.full : 1.0 / ((1 << bits) - 1);
        double[] row = new double[raster.getWidth()];
        for (int y = 0; y < raster.getHeight(); y++) {
            for (int channel = 0; channel < channels; channel++) {
                raster.getSamples(0, y, row.length, 1, channel, row);
                for (int x = 0; x < row.length; x++) {
                    row[x] = scale
                            * (type == SampleType.I8
                                    ? (byte) (int) row[x]
                                    : type == SampleType.I16 ? (short) (int) row[x] : row[x]);
                }
                image.write(y, channel, row, 0);
            }
        }
        return image;
    }

    /** The colours of a raster of indices, from a table of values in [0, 1] for each channel. */
    static Image lookedUp(Raster indices, double[][] palette, SampleType type) {
        Image image = Image.blank(new ImageLayout(indices.getWidth(), indices.getHeight(), palette.length, type));
        int[] row = new int[indices.getWidth()];
        double[] values = new double[row.length];
        for (int y = 0; y < indices.getHeight(); y++) {
            indices.getSamples(0, y, row.length, 1, 0, row);
            for (int channel = 0; channel < palette.length; channel++) {
                for (int x = 0; x < row.length; x++) {
                    values[x] = palette[channel][row[x]];
                }
                image.write(y, channel, values, 0);
            }
        }
        return image;
    }

    /** A palette's grey or its three colours, and its alpha if it has any. */
    static double[][] palette(IndexColorModel model, boolean grey) {
        return IntStream.of(16, 8, 0, 24)
                .filter(shift -> shift == 24 ? model.hasAlpha() : shift == 16 || !grey)
                .mapToObj(shift -> IntStream.range(0, model.getMapSize())
                        .mapToDouble(i -> (model.getRGB(i) >> shift & 0xff) / 255.0)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** An image of unsigned samples, for a writer. */
    static BufferedImage buffered(Image image) {
        ImageLayout layout = image.layout();
        boolean wide = layout.type() == SampleType.U16;
        ColorModel model = new ComponentColorModel(
                ColorSpace.getInstance(layout.colours() == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
                layout.alpha(),
                false,
                layout.alpha() ? ColorModel.TRANSLUCENT : ColorModel.OPAQUE,
                wide ? DataBuffer.TYPE_USHORT : DataBuffer.TYPE_BYTE);
        WritableRaster raster = model.createCompatibleWritableRaster(layout.width(), layout.height());
        if (raster.getDataBuffer() instanceof DataBufferUShort shorts) {
            image.buffer().asShortBuffer().get(shorts.getData());
        } else {
            image.buffer().get(((DataBufferByte) raster.getDataBuffer()).getData());
        }
        return new BufferedImage(model, raster, false, null);
    }

    /** Encodes with a quality from 0 to 1. For a lossless format, a higher one is faster and compresses less. */
    static byte[] encode(Image image, String format, float quality) throws IOException {
        ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
        ImageWriteParam settings = writer.getDefaultWriteParam();
        settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
        settings.setCompressionQuality(quality);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(out);
            writer.write(null, new IIOImage(buffered(image), null, null), settings);
        } finally {
            writer.dispose();
        }
        return bytes.toByteArray();
    }
}
