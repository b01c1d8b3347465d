package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import io.schwarz.internal.datasets.io.Location;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;

/**
 * Floats under a predictor, under Zstandard or in BigTIFF, which neither decoder reads. Each strip or tile is unpacked
 * as if it were an image of bytes. Predictor 3 has put a row's bytes in planes, the highest first, and then taken
 * differences.
 */
final class TiffFloats {
    private TiffFloats() {}

    static Image decode(Location file, byte[] bytes, Directory tags, int channels, SampleType type) throws IOException {
        long width = Tiff.number(tags, TIFF.TAG_IMAGE_WIDTH, 0);
        long height = Tiff.number(tags, TIFF.TAG_IMAGE_HEIGHT, 0);
        ImageLayout.requireMemory(file, width, height, channels * type.bytes);
        Image image = Image.blank(new ImageLayout((int) width, (int) height, channels, type));
        boolean tiled = tags.getEntryById(TIFF.TAG_TILE_WIDTH) != null;
        long columns = tiled ? Tiff.number(tags, TIFF.TAG_TILE_WIDTH, 0) : width;
        long rows = tiled
                ? Tiff.number(tags, TIFF.TAG_TILE_HEIGTH, 0)
                : Math.min(height, Tiff.number(tags, TIFF.TAG_ROWS_PER_STRIP, (int) height) & 0xffffffffL);
        ImageLayout.requireMemory(file, columns, rows, channels * type.bytes);
        long[] offsets = Tiff.numbers(tags, tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS);
        long[] counts = Tiff.numbers(tags, tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS);
        int together = Tiff.number(tags, TIFF.TAG_PLANAR_CONFIGURATION, 1) == 1 ? channels : 1;
        long predictor = Tiff.number(tags, TIFF.TAG_PREDICTOR, 1);
        int samples = (int) columns * together;
        ByteBuffer target = image.buffer();
        for (int channel = 0, block = 0; channel < channels; channel += together) {
            for (int top = 0; top < height; top += (int) rows) {
                for (int left = 0; left < width; left += (int) columns, block++) {
                    int lines = (int) Math.min(rows, height - top);
                    Raster raster = unpacked(
                            file,
                            Arrays.copyOfRange(bytes, (int) offsets[block], (int) (offsets[block] + counts[block])),
                            samples * type.bytes,
                            lines,
                            (int) Tiff.number(tags, TIFF.TAG_COMPRESSION, 1));
                    for (int y = 0; y < lines; y++) {
                        long[] words = words(
                                (byte[]) raster.getDataElements(0, y, raster.getWidth(), 1, null),
                                samples,
                                together,
                                predictor,
                                bytes[0] == 'I');
                        for (int i = 0; i < Math.min(columns, width - left) * together; i++) {
                            type.put(
                                    target,
                                    (int) (((top + y) * width + left + i / together) * channels
                                            + channel
                                            + i % together),
                                    type == SampleType.F32
                                            ? Float.intBitsToFloat((int) words[i])
                                            : Double.longBitsToDouble(words[i]));
                        }
                    }
                }
            }
        }
        return image;
    }

    private static Raster unpacked(Location file, byte[] packed, int width, int height, int compression)
            throws IOException {
        if (compression == Tiff.ZSTANDARD) {
            try (InputStream in = new ZstdCompressorInputStream(new ByteArrayInputStream(packed))) {
                return unpacked(file, in.readNBytes(width * height), width, height, 1);
            }
        }
        byte[] header = TiffWriter.header(
                new ImageLayout(width, height, 1, SampleType.U8), 1, compression, packed.length, new byte[0]);
        return Rasters.decode(
                file,
                ByteBuffer.allocate(header.length + packed.length)
                        .put(header)
                        .put(packed)
                        .array(),
                new TIFFImageReaderSpi().createReaderInstance(null),
                1,
                reader -> reader.read(0).getRaster());
    }

    /** The bits of a row's samples. Predictor 2 has taken the differences of whole words. */
    private static long[] words(byte[] row, int samples, int stride, long predictor, boolean littleEndian) {
        boolean planes = predictor == 3;
        int size = row.length / samples;
        for (int at = stride; planes && at < row.length; at++) {
            row[at] += row[at - stride];
        }
        long[] words = new long[samples];
        for (int i = 0; i < samples; i++) {
            for (int k = 0; k < size; k++) {
                words[i] = words[i] << 8
                        | (row[planes ? k * samples + i : i * size + (littleEndian ? size - 1 - k : k)] & 0xff);
            }
            words[i] += predictor != 2 || i < stride ? 0 : words[i - stride];
        }
        return words;
    }
}
