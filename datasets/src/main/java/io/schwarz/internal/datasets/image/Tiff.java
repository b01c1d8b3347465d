package io.schwarz.internal.datasets.image;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Cells;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;

/** TIFF files. TwelveMonkeys decodes integers; it would clip floats to [0, 1], so the JDK decodes those. */
final class Tiff {

    static final int RGB = 2;
    private static final int PALETTE = 3;
    private static final int YCBCR = 6;
    static final int SIGNED = 2;
    static final int FLOAT = 3;
    static final int NO_DATA = 42_113;
    static final int ZSTANDARD = 50_000;
    private static final int BIG = 43;
    private static final Map<Long, String> NEWER = Map.ofEntries(
            Map.entry((long) ZSTANDARD, "Zstandard"),
            Map.entry(34_925L, "LZMA"),
            Map.entry(34_887L, "LERC"),
            Map.entry(34_712L, "JPEG 2000"),
            Map.entry(50_001L, "WebP"),
            Map.entry(50_002L, "JPEG XL"));

    private Tiff() {}

    /** The orientation in a block of EXIF tags, or 1 if it has none or is damaged. */
    static int orientation(byte[] bytes, int from, int length) {
        try {
            return (int) number(
                    tags(Arrays.copyOfRange(bytes, from, from + length)).getDirectory(0), TIFF.TAG_ORIENTATION, 1);
        } catch (IOException | RuntimeException e) {
            return 1;
        }
    }

    private static CompoundDirectory tags(byte[] bytes) throws IOException {
        try (ImageInputStream in = new ByteArrayImageInputStream(bytes)) {
            return (CompoundDirectory) new TIFFReader().read(in);
        }
    }

    static long[] numbers(Directory tags, int tag) {
        Entry entry = tags.getEntryById(tag);
        if (entry == null) {
            return new long[0];
        }
        Object value = entry.getValue();
        return value instanceof Number one
                ? new long[] {one.longValue()}
                : IntStream.range(0, Array.getLength(value))
                        .mapToLong(i -> Array.getLong(value, i))
                        .toArray();
    }

    static long number(Directory tags, int tag, int otherwise) {
        return Arrays.stream(numbers(tags, tag)).findFirst().orElse(otherwise);
    }

    static ImageFile read(Location file, byte[] bytes) {
        try {
            CompoundDirectory pages = tags(bytes);
            Directory tags = pages.getDirectory(0);
            List<String> warnings = new ArrayList<>();
            List<Integer> chosen = TiffStack.pages(file, pages, warnings);
            int bits = (int) number(tags, TIFF.TAG_BITS_PER_SAMPLE, 1);
            List<Image> decoded = new ArrayList<>();
            for (int page : chosen) {
                Directory own = pages.getDirectory(page);
                requireWhole(
                        file,
                        bytes.length,
                        numbers(own, TIFF.TAG_STRIP_OFFSETS),
                        numbers(own, TIFF.TAG_STRIP_BYTE_COUNTS));
                requireWhole(
                        file,
                        bytes.length,
                        numbers(own, TIFF.TAG_TILE_OFFSETS),
                        numbers(own, TIFF.TAG_TILE_BYTE_COUNTS));
                decoded.add(decode(file, bytes, page, own, bits).oriented((int) number(tags, TIFF.TAG_ORIENTATION, 1)));
                ImageLayout first = decoded.get(0).layout();
                ImageLayout.requireMemory(
                        file, first.width(), (long) first.height() * chosen.size(), first.pixelBytes());
                if (!first.equals(decoded.get(decoded.size() - 1).layout())) {
                    throw new InputException(
                            file + ": the pages have palettes of different kinds. Save it as grey or RGB.");
                }
            }
            ImageLayout first = decoded.get(0).layout();
            Image image = withGaps(
                    file,
                    Image.stacked(first.withSize(first.width(), first.height() * chosen.size()), decoded),
                    tags,
                    bits,
                    warnings);
            return new ImageFile(file, ImageFormat.TIFF, image.requireFinite(file, 0), bits, chosen.size())
                    .with(TiffWriter.kept(tags, chosen.size()), warnings);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw Rasters.damaged(file, e);
        }
    }

    /** GDAL declares the no-data value as text. Where none is, NaN can mean nothing else. */
    private static Image withGaps(Location file, Image image, Directory tags, int bits, List<String> warnings) {
        Entry entry = tags.getEntryById(NO_DATA);
        SampleType type = image.layout().type();
        if (entry == null || number(tags, TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == PALETTE) {
            if (!image.hasNaN()) {
                return image;
            }
            warnings.add(file
                    + " declares no no-data value, but has samples that are NaN. They are taken for gaps, and stay.");
        }
        double declared = entry == null
                ? Double.NaN
                : Cells.number(String.valueOf(entry.getValue()).trim(), false);
        // The text of the largest float is often rounded to six digits, or up.
        double single = Math.abs(Math.abs(declared) / Float.MAX_VALUE - 1) < 1e-5
                ? Math.copySign(Float.MAX_VALUE, declared)
                : (float) declared;
        double mark = type == SampleType.F32
                ? single
                : bits < 8 * type.bytes ? Math.rint(declared * type.full / ((1 << bits) - 1)) : declared;
        return type.isFloat() || (mark == Math.rint(mark) && mark >= type.least && mark <= type.full)
                ? new Image(image.layout().withNoData(mark), image.samples())
                : image;
    }

    private static void requireWhole(Location file, int length, long[] offsets, long[] counts) {
        for (int i = 0; i < Math.min(offsets.length, counts.length); i++) {
            if (offsets[i] + counts[i] > length) {
                throw ImageFile.cutOff(file);
            }
        }
    }

    private static Image decode(Location file, byte[] bytes, int page, Directory tags, int bits) throws IOException {
        long meaning = number(tags, TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1);
        int channels = (int) number(tags, TIFF.TAG_SAMPLES_PER_PIXEL, 1);
        long format = number(tags, TIFF.TAG_SAMPLE_FORMAT, 1);
        int colours = meaning == RGB || meaning == YCBCR ? 3 : 1;
        if ((meaning > PALETTE && meaning != YCBCR)
                || channels < colours
                || channels > (meaning == PALETTE ? 1 : colours + 1)) {
            throw new InputException(
                    file
                            + " is neither grey, RGB nor a palette image, with at most an alpha channel. Save it as one of those.");
        }
        if (format == FLOAT ? bits != 32 && bits != 64 : bits > 16 || bits < 1) {
            throw new InputException(file + " has " + (format == FLOAT ? "floats" : "integers") + " of " + bits
                    + " bits. Save it with 8 or 16 bits, or as floats of 32.");
        }
        SampleType type = sampleType(format, bits);
        ImageLayout.requireMemory(
                file,
                number(tags, TIFF.TAG_TILE_WIDTH, 1),
                number(tags, TIFF.TAG_TILE_HEIGTH, 1),
                channels * type.bytes);
        long compression = number(tags, TIFF.TAG_COMPRESSION, 1);
        if (format == FLOAT
                && (number(tags, TIFF.TAG_PREDICTOR, 1) > 1
                        || compression == ZSTANDARD
                        || bytes[2] + bytes[3] == BIG)) {
            return TiffFloats.decode(file, bytes, tags, channels, type);
        }
        if (NEWER.containsKey(compression)) {
            throw new InputException(file + " is compressed by " + NEWER.get(compression)
                    + ", which is not read. Save it with Deflate or LZW.");
        }
        ImageReader reader =
                format == FLOAT ? Rasters.reader("tiff") : new TIFFImageReaderSpi().createReaderInstance(null);
        return Rasters.decode(file, bytes, reader, meaning == PALETTE ? 6 : channels * type.bytes, decoder -> {
            BufferedImage decoded = decoder.read(page, rawSamples(decoder, page));
            if (meaning == PALETTE) {
                return lookedUp(decoded, numbers(tags, TIFF.TAG_COLOR_MAP));
            }
            if (decoded.getColorModel() instanceof IndexColorModel greys) {
                return Rasters.lookedUp(decoded.getRaster(), Rasters.palette(greys, true), SampleType.U8);
            }
            decoded.coerceData(false);
            return Rasters.samples(decoded.getRaster(), channels, type, bits);
        });
    }

    static SampleType sampleType(long format, int bits) {
        return format == FLOAT
                ? bits == 32 ? SampleType.F32 : SampleType.F64
                : format == SIGNED
                        ? bits > 8 ? SampleType.I16 : SampleType.I8
                        : bits > 8 ? SampleType.U16 : SampleType.U8;
    }

    /** Asks for the samples in their own colour space, so that no profile is applied. */
    private static ImageReadParam rawSamples(ImageReader reader, int page) throws IOException {
        ImageReadParam settings = reader.getDefaultReadParam();
        settings.setDestinationType(reader.getRawImageType(page));
        return settings;
    }

    /** A colour map has 16 bits, though some writers fill in only 8. */
    private static Image lookedUp(BufferedImage indices, long[] map) {
        boolean low = Arrays.stream(map).allMatch(value -> value < 256);
        int size = map.length / 3;
        double[][] palette = IntStream.range(0, 3)
                .mapToObj(c -> Arrays.stream(map, c * size, (c + 1) * size)
                        .mapToDouble(value -> value / (low ? 255.0 : 65_535))
                        .toArray())
                .toArray(double[][]::new);
        boolean narrow = low || Arrays.stream(map).allMatch(value -> value % 257 == 0);
        return Rasters.lookedUp(indices.getRaster(), palette, narrow ? SampleType.U8 : SampleType.U16);
    }
}
