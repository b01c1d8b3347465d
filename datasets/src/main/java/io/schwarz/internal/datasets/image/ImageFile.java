package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Memory;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An image as it was read.
 *
 * @param bits of a stored sample or palette index
 * @param source the rows of all its pages, one page after another
 * @param shape that of an array of it
 * @param metadata what an output in the same format keeps: the chunks of PNG that say how the samples are to be shown,
 *     or the tags of TIFF for resolution and the place on the map
 */
public record ImageFile(
        String name,
        ImageFormat format,
        ImageSource source,
        int bits,
        int pages,
        List<Integer> shape,
        byte[] metadata,
        List<String> warnings)
        implements Serializable {
    /** The end of a warning that is of no use to a caller who has been given the voxels' shape. */
    public static final String SPACING_ADVICE =
            ". The voxels are taken for cubes, unless you give their sides by option `spacing`.";

    ImageFile(Location file, ImageFormat format, ImageSource source, int bits) {
        this(file, format, source, bits, 1);
    }

    ImageFile(Location file, ImageFormat format, ImageSource source, int bits, int pages) {
        this(file.toString(), format, source, bits, pages, shape(source.layout(), pages), new byte[0], List.of());
    }

    private static List<Integer> shape(ImageLayout layout, int pages) {
        return List.copyOf(List.of(pages, layout.height() / pages, layout.width(), layout.channels())
                .subList(pages > 1 ? 0 : 1, layout.channels() > 1 ? 4 : 3));
    }

    ImageFile with(byte[] chunks, List<String> remarks) {
        return new ImageFile(name, format, source, bits, pages, shape, chunks, remarks);
    }

    /** Whether a file is meant as an image, by its first bytes or else its name. */
    public static boolean describes(Location file) {
        try {
            return !file.isFolder()
                    && (format(file) != null
                            || file.toString().matches("(?is).*\\.(png|jpe?g|tiff?|p[bgpn]m|npy|gif|bmp|webp|heic)"));
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    private static @Nullable ImageFormat format(Location file) throws IOException {
        try (InputStream in = open(file)) {
            return ImageFormat.of(in.readNBytes(8));
        }
    }

    /** Only a PNM file may be text. Other headers could be taken for UTF-16. */
    static InputStream open(Location file) throws IOException {
        try (InputStream text = Decoding.open(file)) {
            if (ImageFormat.of(text.readNBytes(8)) != ImageFormat.PNM) {
                return Decoding.unpacked(file);
            }
        }
        return Decoding.open(file);
    }

    /**
     * Reads the file. The rows of a .npy file or an uncompressed stack of more than {@code streamedFrom} bytes stay there until they are needed.
     */
    public static ImageFile read(Address address, long streamedFrom) {
        return read(address, streamedFrom, false);
    }

    /** The same. An array of three axes is a {@code volume} if the caller says so, even where its last axis could be channels. */
    public static ImageFile read(Address address, long streamedFrom, boolean volume) {
        Location file = address.location();
        try {
            ImageFormat format = format(file);
            if (format == null) {
                throw new InputException(file
                        + (file.length() == 0
                                ? " is empty."
                                : " is not a PNG, JPEG, TIFF, PGM, PPM or .npy image. Save it as one of those."));
            }
            return switch (format) {
                case NPY -> Npy.read(address, streamedFrom, volume);
                case PNM -> Pnm.read(file);
                case PNG -> Png.read(file, bytes(file));
                case JPEG -> Jpeg.read(file, bytes(file));
                case TIFF -> {
                    ImageFile streamed = TiffStack.streamed(address, streamedFrom);
                    yield streamed != null ? streamed : Tiff.read(file, bytes(file));
                }
            };
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    private static byte[] bytes(Location file) throws IOException {
        int most = (int) Math.min(2e9, Runtime.getRuntime().maxMemory() / 4.0);
        try (InputStream in = open(file)) {
            byte[] bytes = in.readNBytes(most);
            Memory.require(file.toString(), in.read() < 0 ? 0 : 4.1 * most);
            return bytes;
        }
    }

    static InputException cutOff(Object file) {
        return new InputException(file + ": the file is cut off. Copy or export it again.");
    }

    /** The mean of the colour samples in the first columns and rows. */
    public double mean(int columns, int rows) {
        double[] row = new double[columns];
        double sum = 0;
        long count = 0;
        for (int y = 0; y < rows; y += 64) {
            Image band = source.rows(y, Math.min(rows, y + 64));
            for (int line = 0; line < band.layout().height() * band.layout().colours(); line++) {
                band.read(
                        0, line / band.layout().colours(), line % band.layout().colours(), row, 0, columns);
                sum += Arrays.stream(row).filter(value -> !Double.isNaN(value)).sum();
                count +=
                        Arrays.stream(row).filter(value -> !Double.isNaN(value)).count();
            }
        }
        return sum / count;
    }
}
